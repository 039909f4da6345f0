import { brief, stringifyJson } from '../../../config/json.js';
import type { KeyPath, Part } from '../../../config/place.js';

/** A part of a JSON value that its message type has no room for. */
export class Misfit extends Error {
  constructor(
    readonly path: KeyPath,
    message: string,
    readonly part: Part = 'value',
  ) {
    super(message);
  }
}

export function mustBe(expected: string, value: unknown, path: KeyPath, remedy = ''): Misfit {
  const subject = path.length > 0 ? `"${path.join('.')}"` : 'the message';
  const fault = `${subject} must be ${expected}, not ${brief(stringifyJson(value))}.`;
  return new Misfit(path, `${fault} ${remedy}`.trim());
}
