import { jsonIn } from '../../config/json.js';
import { HttpError } from '../../http/http-error.js';
import { misfitOf } from '../../importers/beeceptor/misfit.js';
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

/** The JSON body, if it fits the schema. `code` is that of the error if it does not. */
export async function bodyFitting<Shape>(
  { request }: AdminCall,
  schema: object,
  code: string,
): Promise<Shape> {
  const value = jsonIn(request.body.text);
  if (value === undefined)
    throw new CodedError(400, 'invalid_json_body', 'Invalid JSON in request body');
  const misfit = await misfitOf(value, schema);
  if (misfit) throw wrongAt(code, misfit.pointer, misfit.fault);
  return value as Shape;
}
