import { STATUS_CODES } from 'node:http';

/** A failure that the product answers itself, as `{error, message, statusCode, method, path}`. */
export class HttpError extends Error {
  readonly title: string;
  readonly details: object;

  constructor(
    readonly statusCode: number,
    message: string,
    options: { title?: string; details?: object; cause?: unknown } = {},
  ) {
    super(message, { cause: options.cause });
    this.title = options.title ?? STATUS_CODES[statusCode] ?? 'Error';
    this.details = options.details ?? {};
  }

  toBody({ method, path }: { method: string; path: string }): Buffer {
    const { title: error, message, statusCode, details } = this;
    const body = { error, message, statusCode, method, path, ...details };
    return Buffer.from(`${JSON.stringify(body, null, 2)}\n`);
  }
}
