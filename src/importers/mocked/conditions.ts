import { didYouMean } from '../../config/suggest.js';
import type { Losses } from '../translation/losses.js';
import {
  child,
  isGiven,
  itemsOf,
  oneOrMoreOf,
  type Part,
  textOf,
  Untranslatable,
} from '../translation/part.js';
import { allOf, anyOf, entryOf, quoted } from '../translation/when.js';

const containing = (subject: string, values: Part[]): string[] =>
  values.map((one) => `${subject} contains ${quoted(textOf(one) ?? '')}`);

const written = (one: Part): string =>
  typeof one.value === 'string' ? quoted(one.value) : (textOf(one) ?? 'null');

/** For each type, the claims of which one must hold. */
const TYPES: Record<string, (name: string, values: Part[]) => string[]> = {
  PathParam: (name, values) => values.map((one) => `${entryOf('params', name)} == ${written(one)}`),
  HeaderContains: (name, values) => containing(entryOf('header', name.toLowerCase()), values),
  QueryContains: (name, values) => containing(entryOf('query', name), values),
  BodyContains: (_, values) => containing('rawBody', values),
};

function checkOf(check: Part, losses: Losses): string {
  const [type, terms] = [child(check, 'type'), child(check, 'with')];
  const known = Object.keys(TYPES);
  const given = textOf(type) ?? '';
  const claimsFor = TYPES[known.find((one) => one.toLowerCase() === given.toLowerCase()) ?? ''];
  if (!claimsFor) {
    const remedy = didYouMean(given, known, `Use ${known.join(', ')}.`);
    throw new Untranslatable(type.place, `"${given}" is no type of condition. ${remedy}`);
  }
  losses.noteOthers(terms, ['name', 'values']);
  const name = textOf(child(terms, 'name'));
  if (name === undefined && claimsFor !== TYPES.BodyContains)
    throw new Untranslatable(terms.place, `${given} needs a "name" under "with".`);
  return anyOf(claimsFor(name ?? '', oneOrMoreOf(child(terms, 'values'))));
}

/** A condition as a `when`. Nothing if it always holds. */
export function whenOf(condition: Part, losses: Losses): string | undefined {
  const checksIn = (key: string): string[] =>
    itemsOf(child(condition, key)).map((one) => whenOf(one, losses) ?? 'true');
  if (isGiven(child(condition, 'type'))) return checkOf(condition, losses);
  const all = checksIn('and');
  if (isGiven(child(condition, 'or'))) all.push(anyOf(checksIn('or')));
  return all.length > 0 ? allOf(all) : undefined;
}
