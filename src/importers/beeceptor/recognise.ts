import { isMap } from '../../config/json.js';

/** The key of the list of rules: the API lists them as `data`, and takes them as `rules`. */
export const listKeyOf = (document: unknown): string | undefined =>
  ['data', 'rules'].find((key) => isMap(document) && typeof document[key] === 'object');

const isRule = (rule: unknown): boolean =>
  isMap(rule) &&
  (('conditions' in rule && 'action' in rule) || (isMap(rule.match) && 'operator' in rule.match));

export function isBeeceptor(document: unknown): boolean {
  const key = listKeyOf(document);
  return [key && isMap(document) ? document[key] : document].flat().some(isRule);
}
