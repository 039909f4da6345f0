/** A quoted text, or a name with its arguments. A number is a name that has none. */
export type Term = { text: string } | { name: string; args: Term[] };

const TOKEN = /"[^"]*"|'[^']*'|[\s,]+|[()]|(?:\[[^\]\s]*\]|[^\s,()"'])+|./gs;
const MAX_TOKENS = 1000;

/** Reads what stands between `{{` and `}}`, as `f a b` or `f(a, b)`. Nothing if it is malformed. */
export function parseTerm(source: string): Term | undefined {
  if (source.length > 20 * MAX_TOKENS) return undefined;
  const tokens = source.match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) return undefined;
  let at = 0;

  const row = (): Term[] | undefined => {
    const terms: Term[] = [];
    while (at < tokens.length && tokens[at] !== ')') {
      const token = tokens[at++] as string;
      if (/^[\s,]/.test(token)) continue;
      const term = termFrom(token);
      if (!term) return undefined;
      terms.push(term);
    }
    return terms;
  };
  const closedRow = (): Term[] | undefined => {
    const terms = row();
    return tokens[at++] === ')' ? terms : undefined;
  };
  const termFrom = (token: string): Term | undefined => {
    if (/^["']/.test(token)) return token.length > 1 ? { text: token.slice(1, -1) } : undefined;
    if (token === '(') return applied(closedRow());
    if (tokens[at] !== '(') return { name: token, args: [] };
    at++;
    const args = closedRow();
    return args && { name: token, args };
  };

  const terms = row();
  return at === tokens.length ? applied(terms) : undefined;
}

/** The first term of a row, called with the others. */
function applied([first, ...args]: Term[] = []): Term | undefined {
  if (args.length === 0) return first;
  return first && 'name' in first && first.args.length === 0 ? { ...first, args } : undefined;
}
