import { STATUS_CODES } from 'node:http';
import { packageVersion } from '../config/built-file.js';
import type { ExchangeDetail, Header, Message } from '../journal/shapes.js';

const headerIn = ({ headers }: Message, lower: string): string | undefined =>
  headers.find(({ name }) => name.toLowerCase() === lower)?.value;

function pairOf(text: string): { name: string; value: string } {
  const [name = '', value = ''] = text.trim().split(/=(.*)/s);
  return { name, value };
}

function cookiesIn(headers: Header[]): object[] {
  return headers.flatMap(({ name, value }) => {
    if (/^cookie$/i.test(name)) return value.split(';').filter(Boolean).map(pairOf);
    return /^set-cookie$/i.test(name) ? [pairOf(value.split(';')[0] as string)] : [];
  });
}

function headOf({ headers }: Message, keepsSecrets: boolean): object {
  const kept = headers.filter(({ isSecret }) => keepsSecrets || !isSecret);
  return {
    cookies: cookiesIn(kept),
    headers: kept.map(({ name, value }) => ({ name, value })),
    headersSize: -1,
  };
}

function contentOf(message: Message): object {
  const { text, base64, size, isTruncated } = message.body;
  return {
    mimeType: headerIn(message, 'content-type') ?? '',
    text: text ?? base64,
    ...(isTruncated && { comment: `Only the start of ${size} bytes was kept.` }),
  };
}

/** One entry of HAR 1.2. Headers that may hold a credential are left out unless asked for. */
export function harEntry(detail: ExchangeDetail, keepsSecrets: boolean): object {
  const { request, response, status, durationMs } = detail;
  const httpVersion = `HTTP/${detail.httpVersion}`;
  const wait = detail.waitMs ?? durationMs;
  const { text, base64 = '' } = response.body;
  const isText = request.body.text !== undefined;
  return {
    startedDateTime: detail.timestamp,
    time: durationMs,
    request: {
      method: detail.method,
      url: detail.origin + detail.url,
      httpVersion,
      ...headOf(request, keepsSecrets),
      queryString: [...new URLSearchParams(/\?.*/s.exec(detail.url)?.[0])].map(([name, value]) => ({
        name,
        value,
      })),
      ...(request.body.size > 0 && {
        postData: { ...contentOf(request), ...(!isText && { _encoding: 'base64' }) },
      }),
      bodySize: request.body.size,
    },
    response: {
      status: status ?? 0,
      statusText: STATUS_CODES[status ?? 0] ?? '',
      httpVersion,
      ...headOf(response, keepsSecrets),
      content: {
        size: text === undefined ? Buffer.byteLength(base64, 'base64') : Buffer.byteLength(text),
        ...contentOf(response),
        ...(text === undefined && { encoding: 'base64' }),
      },
      redirectURL: headerIn(response, 'location') ?? '',
      bodySize: response.body.size,
    },
    cache: {},
    timings: { send: 0, wait, receive: Math.max(0, Number((durationMs - wait).toFixed(2))) },
    _servedBy: detail.servedBy,
  };
}

export const harLog = (entries: object[]): object => ({
  log: { version: '1.2', creator: { name: 'Mockover', version: packageVersion() }, entries },
});
