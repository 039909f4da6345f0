import { isNumeric, isStructure, plainInteger } from '../../../config/json.js';
import type { KeyPath } from '../../../config/place.js';
import { mustBe } from './misfit.js';

const isFloat = (type: string): boolean => type === 'float' || type === 'double';

function integerFrom(type: string, value: unknown, path: KeyPath): number | string {
  const bits = type.endsWith('64') ? 64n : 32n;
  const isUnsigned = /^(?:uint|fixed)/.test(type);
  const [min, limit] = isUnsigned ? [0n, 2n ** bits] : [-(2n ** (bits - 1n)), 2n ** (bits - 1n)];
  const digits = isStructure(value) ? undefined : /^(-?\d+)(?:\.0+)?$/.exec(String(value))?.[1];
  if (digits === undefined) throw mustBe('a whole number', value, path);
  if (BigInt(digits) < min || BigInt(digits) >= limit) {
    throw mustBe(`from ${min} to ${limit - 1n}`, value, path);
  }
  return bits === 64n ? digits : Number(digits);
}

function floatFrom(value: unknown, path: KeyPath): number {
  const text = isNumeric(value) || typeof value === 'string' ? String(value).trim() : '';
  if (text === 'NaN' || (text && !Number.isNaN(Number(text)))) return Number(text);
  throw mustBe('a number', value, path);
}

/** A JSON value as the library takes it for a field of a built-in type. */
export function scalarFrom(type: string, value: unknown, path: KeyPath): unknown {
  if (type === 'string') {
    // YAML and templates make numbers of texts such as a postcode.
    if (isStructure(value) || value === null) throw mustBe('a text', value, path);
    return String(value);
  }
  if (type === 'bool') {
    if (value === true || value === 'true') return true;
    if (value === false || value === 'false') return false;
    throw mustBe('true or false', value, path);
  }
  if (type === 'bytes') {
    if (typeof value === 'string' && /^[\w+/-]*={0,2}$/.test(value)) {
      return Buffer.from(value, 'base64');
    }
    throw mustBe('Base64 text', value, path);
  }
  return isFloat(type) ? floatFrom(value, path) : integerFrom(type, value, path);
}

/** The shortest number that is the same 32-bit float: 0.1, and not 0.10000000149. */
function shortest(float: number): number {
  for (let digits = 1; digits < 10; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return float;
}

export function scalarToJson(type: string, value: unknown): unknown {
  if (type === 'bytes') return Buffer.from(value as Uint8Array).toString('base64');
  if (type.endsWith('64')) return plainInteger(BigInt(String(value)));
  if (!isFloat(type)) return value;
  if (!Number.isFinite(value)) return String(value);
  return type === 'float' ? shortest(value as number) : value;
}
