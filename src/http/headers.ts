import type { Headers } from '../config/schema/http.js';

/** Names and values in turn, like Node's `rawHeaders`: order, letter case and repeats survive. */
export type HeaderList = readonly string[];

export const JSON_TYPE = 'application/json; charset=utf-8';

/** Four times Node's default: localhost gathers the cookies of every project. */
export const MAX_HEADER_BYTES = 64 * 1024;

// Comparing lengths first spares most of the `toLowerCase` calls on the hot path.
const isNamed = (name: string | undefined, lower: string): boolean =>
  name?.length === lower.length && name.toLowerCase() === lower;

/** Every value of a header. `lower` is its name in lower case. */
export function headerValues(headers: HeaderList, lower: string): string[] {
  const values: string[] = [];
  for (let at = 0; at < headers.length; at += 2) {
    if (isNamed(headers[at], lower)) values.push(headers[at + 1] as string);
  }
  return values;
}

export function headerValue(headers: HeaderList, lower: string): string | undefined {
  for (let at = 0; at < headers.length; at += 2) {
    if (isNamed(headers[at], lower)) return headers[at + 1];
  }
  return undefined;
}

/** The entries of a comma-separated header, in lower case. */
export const headerTokens = (headers: HeaderList, lower: string): string[] =>
  headerValues(headers, lower)
    .flatMap((value) => value.toLowerCase().split(','))
    .map((token) => token.trim())
    .filter(Boolean);

/** Changes each value, or drops the line where `edit` returns nothing. */
export function editHeaders(
  headers: HeaderList,
  edit: (lower: string, value: string) => string | undefined,
): string[] {
  const edited: string[] = [];
  for (let at = 0; at < headers.length; at += 2) {
    const name = headers[at] as string;
    const value = edit(name.toLowerCase(), headers[at + 1] as string);
    if (value !== undefined) edited.push(name, value);
  }
  return edited;
}

export const withoutHeaders = (headers: HeaderList, lower: ReadonlySet<string>): string[] =>
  editHeaders(headers, (name, value) => (lower.has(name) ? undefined : value));

export const headerNames = (headers: HeaderList): string[] =>
  headers.filter((_, at) => at % 2 === 0);

export const headerLines = (headers: HeaderList): { name: string; value: string }[] =>
  headerNames(headers).map((name, at) => ({ name, value: headers[at * 2 + 1] as string }));

/** Groups repeats under the first spelling of their name. */
export function groupHeaders(headers: HeaderList): Record<string, string | string[]> {
  const spellings = new Map<string, string>();
  // A plain object, because Node copies one without a prototype several times more slowly.
  const grouped: Record<string, string | string[]> = {};
  for (let at = 0; at < headers.length; at += 2) {
    const [name, value] = [headers[at] as string, headers[at + 1] as string];
    const lower = name.toLowerCase();
    if (lower === '__proto__') continue;
    const first = spellings.get(lower);
    if (first === undefined) spellings.set(lower, name);
    grouped[first ?? name] = first === undefined ? value : [grouped[first] ?? [], value].flat();
  }
  return grouped;
}

/** Any text as a legal header value. It cannot start a new line; beyond Latin-1 it is UTF-8. */
export function toHeaderValue(text: string): string {
  const line = text.replace(/[^\t\x20-\x7e\x80-\uffff]+/g, ' ').trim();
  return /[\u0100-\uffff]/.test(line) ? Buffer.from(line).toString('latin1') : line;
}

/** Headers that describe one connection, and must not be passed on (RFC 9110, section 7.6.1). */
export const HOP_BY_HOP: ReadonlySet<string> = new Set([
  'connection',
  'http2-settings',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
]);

/** The hop-by-hop headers of one message: the standard ones, and those its `Connection` names. */
export function hopByHopOf(headers: HeaderList): ReadonlySet<string> {
  const isPlain = (value: string): boolean => value === 'keep-alive';
  if (headerValues(headers, 'connection').every(isPlain)) return HOP_BY_HOP;
  const named = headerTokens(headers, 'connection').filter((name) => !HOP_BY_HOP.has(name));
  return named.length === 0 ? HOP_BY_HOP : new Set([...HOP_BY_HOP, ...named]);
}

/** Configured headers: they replace those of the same name, and an empty list removes one. */
export interface HeaderChanges {
  names: ReadonlySet<string>;
  lines: HeaderList;
}

/** How a body is framed follows from the bytes that are sent, whatever a config says. */
const FRAMING = new Set(['content-length', 'transfer-encoding', 'trailer']);

export function headerChanges(configured: Headers = {}): HeaderChanges {
  const entries = Object.entries(configured).filter(([name]) => !FRAMING.has(name.toLowerCase()));
  return {
    names: new Set(entries.map(([name]) => name.toLowerCase())),
    lines: entries.flatMap(([name, values]) => values.flatMap((one) => [name, toHeaderValue(one)])),
  };
}

export const changesFrom = (lines: HeaderList): HeaderChanges => ({
  lines,
  names: new Set(headerNames(lines).map((name) => name.toLowerCase())),
});

export const applyChanges = (headers: HeaderList, changes: HeaderChanges): HeaderList =>
  changes.names.size === 0 ? headers : withoutHeaders(headers, changes.names).concat(changes.lines);

/** `text/html` for `Text/HTML; charset=utf-8`. */
export const mediaType = (contentType = ''): string =>
  (contentType.split(';', 1)[0] as string).trim().toLowerCase();

export const isJsonType = (contentType?: string): boolean =>
  /[/+]json$/.test(mediaType(contentType));

export const charsetOf = (contentType = ''): string | undefined =>
  /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1];
