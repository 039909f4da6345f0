import type { JsonMap } from '../config/json.js';
import type { Place } from '../config/place.js';
import { didYouMean } from '../config/suggest.js';
import { show } from './json-value.js';
import { grouped, MAX_COUNT } from './limits.js';

const WHOLE = /^-?\d+$/;

/**
 * The options given to one fake type. A type declares an option by reading it. A bad value is
 * reported and then treated as absent, so that compiling carries on.
 */
export class Options {
  readonly known = new Set<string>();

  constructor(
    private readonly given: JsonMap,
    private readonly place: Place,
  ) {}

  flag(name: string): boolean | undefined {
    return this.#read(name, 'true or false', (value) =>
      /^(?:true|false)$/.test(scalarText(value)) ? scalarText(value) === 'true' : undefined,
    );
  }

  text(name: string): string | undefined {
    return this.#read(name, 'text', (value) =>
      typeof value === 'object' ? undefined : String(value),
    );
  }

  /** A list of texts; a single one counts as a list. */
  texts(name: string): string[] | undefined {
    return this.#read(name, 'a list of texts', (value) => {
      const items = [value].flat();
      return items.some((item) => typeof item === 'object') ? undefined : items.map(String);
    });
  }

  number(name: string): number | undefined {
    return this.#read(name, 'a number', (value) => {
      const text = scalarText(value);
      return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
    });
  }

  integer(name: string): bigint | undefined {
    return this.#read(name, 'a whole number', (value) => {
      if (typeof value === 'number' && Number.isInteger(value)) return BigInt(value);
      return WHOLE.test(scalarText(value)) ? BigInt(scalarText(value)) : undefined;
    });
  }

  count(name: string): number | undefined {
    return this.#read(name, `a whole number from 1 to ${grouped(MAX_COUNT)}`, (value) => {
      const count = Number(scalarText(value));
      return Number.isInteger(count) && count >= 1 && count <= MAX_COUNT ? count : undefined;
    });
  }

  error(name: string, message: string): void {
    this.place.at(name).error(message);
  }

  reportUnknown(type: string): void {
    const remedy =
      this.known.size > 0 ? `It takes ${[...this.known].join(', ')}.` : 'It takes no options.';
    for (const name of Object.keys(this.given)) {
      if (this.known.has(name) || name.startsWith('x-')) continue;
      const hint = didYouMean(name, this.known, remedy);
      this.place.at(name).error(`unknown option "${name}" of "${type}". ${hint}`, 'key');
    }
  }

  #read<Value>(
    name: string,
    wanted: string,
    parse: (value: unknown) => Value | undefined,
  ): Value | undefined {
    this.known.add(name);
    const value = this.given[name];
    if (value === undefined || value === null) return undefined;
    const parsed = parse(value);
    if (parsed === undefined) this.error(name, `"${name}" must be ${wanted}, not ${show(value)}.`);
    return parsed;
  }
}

const scalarText = (value: unknown): string =>
  typeof value === 'object' ? '' : String(value).trim();
