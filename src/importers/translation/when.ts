/** A text as it is written in a `when`. */
export const quoted = (text: string): string =>
  `"${text.replace(/[\\"]/g, '\\$&').replace(/[\n\r\t]/g, (char) => JSON.stringify(char).slice(1, -1))}"`;

/** An entry of one of the names that a `when` knows, as in `query.page` or `header["x-id"]`. */
export const entryOf = (root: string, ...keys: string[]): string =>
  root + keys.map((key) => (/^[a-z_]\w*$/i.test(key) ? `.${key}` : `[${quoted(key)}]`)).join('');

/** Holds when any of the claims does, and stays one claim beside others. */
export const anyOf = (claims: string[]): string =>
  claims.length > 1 ? `(${claims.join(' || ')})` : (claims[0] ?? 'false');

export const allOf = (claims: string[]): string => claims.join(' && ') || 'true';
