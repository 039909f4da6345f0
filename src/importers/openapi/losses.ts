import type { JsonMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { Untranslatable } from './part.js';

/** What is not translated. A habit of a large document gives one warning, at its first place. */
export class Losses {
  readonly #byMessage = new Map<string, Map<string, Place>>();

  note(place: Place, message: string): void {
    const places = this.#byMessage.get(message) ?? new Map<string, Place>();
    places.set(JSON.stringify([place.source.name, place.path]), place);
    this.#byMessage.set(message, places);
  }

  /** The result of `translate`, or else that of `instead`, which gets the reason. */
  attempt<Result>(
    translate: () => Result,
    consequence: string,
    instead: (reason: string) => Result,
  ): Result {
    try {
      return translate();
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      this.note(error.place, `${error.message} ${consequence}`);
      return instead(`${error.place}: ${error.message}`);
    }
  }

  report(): void {
    for (const [message, places] of this.#byMessage) {
      const [first, ...others] = places.values();
      const more = `${others.length} more place${others.length > 1 ? 's' : ''}`;
      first?.warn(others.length > 0 ? `${message} The same holds in ${more}.` : message);
    }
  }
}

/** A response in the shape of the product's own errors. */
export const errorResponse = (code: number, error: string, message: string): JsonMap => ({
  code,
  ...(message.includes('{{') && { templated: false }),
  json: { error, message, statusCode: code },
});

export const notImplemented = (reason: string): JsonMap =>
  errorResponse(501, 'Not Implemented', `This cannot be mocked. ${reason}`);
