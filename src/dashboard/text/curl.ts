import type { Body, ExchangeDetail, Header } from '../../admin/shapes.js';

/** curl writes these itself, for the connection and the body that it has. */
const CURLS_OWN =
  /^(?::.*|host|content-length|transfer-encoding|connection|keep-alive|expect|accept-encoding)$/i;
/** Linux refuses an argument of 128 kB, and a character may take three bytes. */
const MAX_ARGUMENT = 32_000;
/** A terminal acts on control characters in a paste, even between quotes. */
const UNPRINTABLE = /[^\P{Cc}\n]/u;

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** A command that prints these bytes, which are given one to a character. */
function printf(bytes: string): string {
  const octal = (byte: string) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `printf '${bytes.replace(/^-|[^ -~]|['%\\!]/g, octal)}'`;
}

/** One argument. The journal has URLs and headers as bytes, one to a character. */
const word = (bytes: string): string =>
  /[^ -~]/.test(bytes) ? `"$(${printf(bytes)})"` : quoted(bytes);

function bytesOf({ text, base64 = '' }: Body): string {
  if (text === undefined) return atob(base64);
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}

function targetOf({ origin, url }: ExchangeDetail): string[] {
  if (!/^\/[!-~]*$/.test(url) || url.includes('#'))
    return [word(origin), `--request-target ${word(url)}`];
  return [
    word(origin + url),
    ...(/[[\]{}]/.test(origin + url) ? ['--globoff'] : []),
    ...(/\/(?:\.|%2e)/i.test(url) ? ['--path-as-is'] : []),
  ];
}

function methodOf(method: string, hasBody: boolean): string[] {
  if (method === 'HEAD' && !hasBody) return ['--head'];
  return method === (hasBody ? 'POST' : 'GET') ? [] : [`-X ${word(method)}`];
}

/** The journal unpacks and decodes a body if it can, and the headers must say what is sent. */
function headersFor(headers: Header[], body: Body, bytes: string): string[] {
  const has = (wanted: string) => headers.some(({ name }) => name.toLowerCase() === wanted);
  const isAsSent = body.text === undefined && bytes.length === body.size;
  const lines = headers.flatMap(({ name, value }) => {
    if (CURLS_OWN.test(name) || (/^content-encoding$/i.test(name) && !isAsSent)) return [];
    const isRecoded = /^content-type$/i.test(name) && body.text && bytes.length !== body.size;
    const sent = isRecoded ? value.replace(/charset=[^;]*/i, 'charset=utf-8') : value;
    // To curl, "Name:" removes a header and "Name;" sends it empty.
    return sent ? `${name}: ${sent}` : `${name};`;
  });
  if (bytes && !has('content-type')) lines.push('Content-Type:');
  return [
    ...lines.map((line) => `-H ${word(line)}`),
    ...(has('accept-encoding') ? ['--compressed'] : []),
  ];
}

/** A command for a POSIX shell that sends the request again. Nothing in it is expanded or run. */
export function curlCommand(exchange: ExchangeDetail): string {
  const { headers, body } = exchange.request;
  const { text } = body;
  const bytes = bytesOf(body);
  const parts = [
    ...targetOf(exchange),
    ...methodOf(exchange.method, bytes !== ''),
    ...headersFor(headers, body, bytes),
  ];
  const curl = (...more: string[]) => `curl ${[...parts, ...more].join(' \\\n  ')}`;
  if (!bytes) return curl();
  // Unlike --data, --data-raw does not take a leading @ for the name of a file.
  if (text && text.length < MAX_ARGUMENT && !UNPRINTABLE.test(text))
    return curl(`--data-raw ${quoted(text)}`);
  return `${printf(bytes)} | ${curl('--data-binary @-')}`;
}
