import type { ValidateFunction } from 'ajv';
import { jsonIn } from '../../config/json.js';
import { HttpError } from '../../http/http-error.js';
import type { AdminCall } from '../route.js';

/** A failure of the rule and datastore routes, whose callers expect `{error: {code, message}}`. */
export class CodedError extends HttpError {
  constructor(
    status: number,
    readonly code: string,
    message: string,
    readonly parameter?: string,
  ) {
    super(status, message);
  }

  override toBody(): Buffer {
    const { code, message, parameter } = this;
    return Buffer.from(JSON.stringify({ error: { code, message, parameter } }));
  }
}

export const wrongAt = (code: string, pointer: string, fault: string): CodedError =>
  new CodedError(400, code, `${pointer || '/'}: ${fault}`, pointer || '/');

const validators = new WeakMap<object, ValidateFunction>();

/** The JSON body, if it fits the schema. `code` is that of the error if it does not. */
export async function bodyFitting<Shape>(
  { request }: AdminCall,
  schema: object,
  code: string,
): Promise<Shape> {
  const value = jsonIn(request.body.text);
  if (value === undefined)
    throw new CodedError(400, 'invalid_json_body', 'Invalid JSON in request body');
  const { Ajv } = await import('ajv');
  const fits = validators.get(schema) ?? new Ajv({ strict: false }).compile(schema);
  validators.set(schema, fits);
  // The validator knows only ordinary numbers.
  if (fits(JSON.parse(request.body.text))) return value as Shape;
  const { instancePath = '', message = '', params = {} } = fits.errors?.[0] ?? {};
  const fault = message
    .replace('must', 'should')
    .replace(/have fewer than (\d+) characters/, 'be shorter than $1 characters')
    .replace(/have more than (\d+) characters/, 'be longer than $1 characters');
  throw wrongAt(
    code,
    instancePath,
    params.allowedValues ? `${fault}: ${params.allowedValues.join(', ')}` : fault,
  );
}
