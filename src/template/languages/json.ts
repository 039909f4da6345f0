import { stringifyJson } from '../../config/json.js';
import { type Language, printed, Spelled } from './language.js';

const IN_STRING = '"';
const SCALAR = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)$/;

const NEEDS_ESCAPES = /[^ !#-[\]-~]/;

/** A value as JSON of its own type. */
export function jsonOf(value: unknown): string {
  if (typeof value === 'string' && !NEEDS_ESCAPES.test(value)) return `"${value}"`;
  return value instanceof Spelled ? value.json || 'null' : stringifyJson(value);
}

export const json: Language = {
  commas: true,
  escape(value, spot) {
    if (spot === IN_STRING) return JSON.stringify(printed(value)).slice(1, -1);
    if (value instanceof Spelled) return value.json;
    // A query has only text, and the author left the quotes off to get a number from it.
    return typeof value === 'string' && SCALAR.test(value) ? value : stringifyJson(value);
  },
  follow(start, written) {
    let spot = start;
    const text = written.replace(/\\.|"|,(?=\s*[}\]])/gs, (token) => {
      if (token === '"') spot = spot === IN_STRING ? '' : IN_STRING;
      return token === ',' && spot !== IN_STRING ? '' : token;
    });
    return { spot, text };
  },
  refusesComma: (spot, text) => spot !== IN_STRING && /^\s*[}\]]/.test(text),
};
