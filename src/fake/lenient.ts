import { Place } from '../config/place.js';
import { Problems } from '../config/problems.js';
import { HttpError } from '../http/http-error.js';
import { BROKEN, type Fake } from './fake.js';
import { NOTHING } from './limits.js';

/**
 * For a schema that someone else wrote: its mistakes are warnings, and if they leave nothing to
 * generate, the answer is a 501 that says so.
 */
export async function leniently(
  compile: (place: Place) => Promise<Fake>,
  place: Place,
): Promise<Fake> {
  const own = new Problems();
  const fake = await compile(new Place(place.source, own, place.path));
  const { errors, warnings } = own;
  const consequence = fake === BROKEN ? ' This response answers 501.' : '';
  for (const problem of warnings) place.problems.add(problem);
  for (const problem of errors) {
    place.problems.add({ ...problem, severity: 'warning', message: problem.message + consequence });
  }
  if (fake !== BROKEN) return fake;
  const reasons = errors.map(({ where, message }) => `${where}: ${message}`).join(' ');
  const generate = (): never => {
    throw new HttpError(501, `No data can be generated. ${reasons}`);
  };
  return { generate, size: NOTHING };
}
