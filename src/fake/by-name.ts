import { didYouMean } from '../config/suggest.js';
import { type FakerMethod, fakerMethods } from './faker.js';
import { oldFakerMethods } from './old-names.js';

export { withRandom } from './faker.js';

/** Faker's methods under their present and their old names. */
export const allFakerMethods: ReadonlyMap<string, FakerMethod> = new Map([
  ...fakerMethods,
  ...oldFakerMethods,
]);

/** A sentence with the method that a wrong name may mean, or else `fallback`. */
export function suggestMethod(name: string, fallback: string): string {
  const lastPart = `.${name.slice(name.lastIndexOf('.') + 1).toLowerCase()}`;
  const namesake = [...fakerMethods.keys()].find((one) => one.toLowerCase().endsWith(lastPart));
  return didYouMean(
    name,
    allFakerMethods.keys(),
    namesake ? `Did you mean "${namesake}"?` : fallback,
  );
}

export function fakerMethod(name: string): FakerMethod {
  const method = allFakerMethods.get(name);
  if (method) return method;
  const remedy = suggestMethod(name, 'Name one such as "person.fullName".');
  throw new Error(`unknown faker method "${name}". ${remedy}`);
}
