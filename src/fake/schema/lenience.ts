import { Place } from '../../config/place.js';
import { Problems } from '../../config/problems.js';
import { HttpError } from '../../http/http-error.js';
import { BROKEN, type Fake } from '../fake.js';
import { NOTHING } from '../limits.js';

/** Keeps the mistakes of a schema that someone else wrote from stopping the load. */
export class Lenience {
  /** Report the mistakes here. */
  readonly place: Place;

  constructor(private readonly origin: Place) {
    this.place = new Place(origin.source, new Problems(), origin.path);
  }

  /** If the mistakes have left nothing to generate, the answer is a 501 that names them. */
  orRefusal(fake: Fake): Fake {
    if (fake !== BROKEN) return fake;
    const reasons = this.place.problems.errors.map(({ where, message }) => `${where}: ${message}`);
    const generate = (): never => {
      throw new HttpError(501, `No data can be generated. ${reasons.join(' ')}`);
    };
    return { generate, size: NOTHING };
  }

  /** Passes on, as warnings, all that has been found so far. */
  warn(): void {
    const { errors, warnings } = this.place.problems;
    for (const problem of [...errors, ...warnings]) {
      this.origin.problems.add({ ...problem, severity: 'warning' });
    }
  }
}
