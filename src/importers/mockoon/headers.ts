import { headerName } from '../../config/schema/http.js';
import { child, itemsOf, type Part } from '../translation/part.js';
import { type Scope, textAt } from './environment.js';
import { translateTemplate } from './templates.js';

export type HeaderMap = Record<string, string | string[]>;

/** The entries of a list of headers that have both a key and a value. */
export const headersIn = (list: Part): Part[] =>
  itemsOf(list).filter((one) => textAt(one, 'key').trim() && textAt(one, 'value'));

export const typeIn = (headers: HeaderMap): string | undefined =>
  Object.entries(headers).find(([name]) => /^content-type$/i.test(name))?.[1] as string | undefined;

export const withoutType = (headers: HeaderMap): HeaderMap =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !/^content-type$/i.test(name)));

/** A later header replaces an earlier one of its name, but cookies add up. */
export function translateHeaders(entries: Part[], scope: Scope): HeaderMap {
  const { losses } = scope;
  const found = new Map<string, [string, string[]]>();
  for (const entry of entries) {
    const [name, value] = [textAt(entry, 'key').trim(), child(entry, 'value')];
    const lower = name.toLowerCase();
    const add = (): void => {
      const ours = translateTemplate(textAt(entry, 'value'), value.place, scope);
      const earlier = (lower === 'set-cookie' && found.get(lower)?.[1]) || [];
      found.set(lower, [name, [...earlier, ours]]);
    };
    if (lower === 'access-control-allow-origin') losses.noteOrigins(value);
    else if (!headerName.safeParse(name).success)
      losses.note(entry.place, `"${name}" is no header name. The header is left out.`);
    // A recorded answer keeps the length of a body that was edited since.
    else if (lower !== 'content-length') losses.attempt(add, 'The header is left out.', () => {});
  }
  return Object.fromEntries(
    [...found.values()].map(([name, values]) => [name, values[1] ? values : (values[0] ?? '')]),
  );
}
