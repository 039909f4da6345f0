import { asText } from '../../config/json.js';

/** A value that came with a spelling of its own, such as a JSON body or the `007` of a path. */
export class Spelled {
  constructor(
    readonly value: unknown,
    readonly text: string,
    /** How it stands in JSON, outside any string. */
    readonly json: string = text,
  ) {}
}

/** What a helper gives that is there for its effect. Unlike a missing value, it is never `null`. */
export const NOTHING = new Spelled(undefined, '');

export const plainValue = (value: unknown): unknown =>
  value instanceof Spelled ? value.value : value;

/** A value as a template prints it, before any escaping. */
export function printed(value: unknown): string {
  if (value === undefined) return '';
  return value instanceof Spelled ? value.text : asText(value);
}

/**
 * What a template's output is written in. A language follows the author's own text, to know the
 * spot at which each value lands. The first spot is the empty string.
 */
export interface Language {
  /** Whether `repeat` puts commas between its passes. */
  commas: boolean;
  /** The value as text that cannot leave the spot. */
  escape(value: unknown, spot: string, isFirst: boolean): string;
  /** The spot after some of the author's text, and that text as it is to be sent. */
  follow?(spot: string, text: string): { spot: string; text: string };
  /** Whether the author's text makes a comma just before it wrong. */
  refusesComma?(spot: string, text: string): boolean;
  finish?(output: string): string;
}
