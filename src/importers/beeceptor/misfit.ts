import type { ValidateFunction } from 'ajv';
import { stringifyJson } from '../../config/json.js';

const validators = new WeakMap<object, ValidateFunction>();

/** Where and how a value fails its schema, in the service's own wording. Nothing if it fits. */
export async function misfitOf(
  value: unknown,
  schema: object,
): Promise<{ pointer: string; fault: string } | undefined> {
  const { Ajv } = await import('ajv');
  const fits = validators.get(schema) ?? new Ajv({ strict: false }).compile(schema);
  validators.set(schema, fits);
  // The validator knows only ordinary numbers.
  if (fits(JSON.parse(stringifyJson(value)))) return undefined;
  const { instancePath: pointer = '', message = '', params = {} } = fits.errors?.[0] ?? {};
  const fault = message
    .replace('must', 'should')
    .replace(/have fewer than (\d+) characters/, 'be shorter than $1 characters')
    .replace(/have more than (\d+) characters/, 'be longer than $1 characters');
  return {
    pointer,
    fault: params.allowedValues ? `${fault}: ${params.allowedValues.join(', ')}` : fault,
  };
}
