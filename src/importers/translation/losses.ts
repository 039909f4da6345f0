import { isLocalName, isLoopback, withoutBrackets } from '../../config/address.js';
import type { JsonMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { notImplemented } from '../../config/stand-in.js';
import { didYouMean } from '../../config/suggest.js';
import { entriesOf, isGiven, oneOrMoreOf, type Part, textOf, Untranslatable } from './part.js';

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

  /** The keys that make a mock's answer, or else a 501 with the reason. */
  answering(translate: () => JsonMap): JsonMap {
    const instead = (reason: string): JsonMap => ({ response: notImplemented(reason) });
    return this.attempt(translate, 'Its route answers 501.', instead);
  }

  /** Notes each key of a map that is not among those read. `x-` keys hold anchors, and pass. */
  noteOthers(part: Part, known: readonly string[]): void {
    for (const [key, one] of entriesOf(part)) {
      if (known.includes(key) || key.startsWith('x-') || !isGiven(one)) continue;
      this.note(one.place.asKey(), `"${key}" is ignored. ${didYouMean(key, known, '')}`.trim());
    }
  }

  /** A file never widens the listen address. */
  noteAddress(part: Part): void {
    const address = textOf(part);
    if (!address || isLoopback(address)) return;
    const remedy = `To listen there, pass --listen ${withoutBrackets(address)}.`;
    this.note(part.place, `only this machine is listened to, and not ${address}. ${remedy}`);
  }

  /** A file never widens the CORS origins. `part` holds one origin or a list. */
  noteOrigins(part: Part): void {
    for (const origin of oneOrMoreOf(part).flatMap((one) => textOf(one) ?? [])) {
      if (isLocalName(/\/\/(\[.*\]|[^/:]*)/.exec(origin)?.[1] ?? '')) continue;
      const remedy = `To allow it, pass --cors-origin '${origin}'.`;
      this.note(part.place, `only local pages may call, and not "${origin}". ${remedy}`);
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
