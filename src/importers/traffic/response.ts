import { escapeRegExp } from '../../config/escape-regexp.js';
import { type JsonMap, jsonIn, parseJsonVerbatim, stringifyJson } from '../../config/json.js';
import { HOP_BY_HOP, isJsonType } from '../../http/headers.js';

export interface Header {
  name: string;
  value: string;
}

/** Unpacked. It has one of the two. */
export interface Body {
  text?: string | undefined;
  base64?: string | undefined;
}

/** Headers about one transfer, one moment or one client, which a mock has no business repeating. */
const PASSING =
  /^(?:content-(?:length|encoding|md5|range)|date|age|expires|etag|last-modified|cache-control|pragma|vary|server|via|alt-svc|accept-ranges|strict-transport-security|x-powered-by|access-control-.*|x-mockover-.*)$/;

/** As data, unless that would change a number's spelling: to a typed client, `1.0` is not `1`. */
function bodyKeys({ text, base64 }: Body, type: string | undefined): JsonMap {
  if (text === undefined) return { base64 };
  const json = isJsonType(type) ? jsonIn(text) : undefined;
  if (json !== undefined && stringifyJson(json) === stringifyJson(parseJsonVerbatim(text)))
    return { json };
  return text ? { raw: text } : {};
}

export const isRepeatable = (name: string): boolean =>
  !PASSING.test(name.toLowerCase()) && !HOP_BY_HOP.has(name.toLowerCase());

export const withoutCookies = (headers: Header[]): Header[] =>
  headers.filter(({ name }) => !/^set-cookie$/i.test(name));

const relativeTo = (origin: string, value: string): string =>
  value.replace(new RegExp(`(?<=^|<)${escapeRegExp(origin)}(?=/(?!/))`, 'g'), '');

/** A response that gives this answer again. Links within `origin` stay on the mock server. */
export function responseOf(code: number, headers: Header[], body: Body, origin: string): JsonMap {
  const type = headers.find(({ name }) => /^content-type$/i.test(name))?.value;
  const content = bodyKeys(body, type);
  const kept = new Map<string, string[]>();
  for (const { name, value } of headers) {
    const lower = name.toLowerCase();
    const isImplied =
      lower === 'content-type' && 'json' in content && /^application\/json\b(?!-)/i.test(value);
    if (!isRepeatable(name) || isImplied) continue;
    // The text is decoded by now, and goes out as UTF-8.
    const sent =
      lower === 'content-type' && body.text
        ? value.replace(/charset=[^;]*/i, 'charset=utf-8')
        : value;
    kept.set(name, [
      ...(kept.get(name) ?? []),
      /^(?:(?:content-)?location|link)$/.test(lower) ? relativeTo(origin, value) : sent,
    ]);
  }
  const own = Object.fromEntries(
    [...kept].map(([name, all]) => [name, all.length > 1 ? all : all[0]]),
  );
  return {
    code,
    ...(kept.size > 0 && { headers: own }),
    ...(stringifyJson([own, content.json]).includes('{{') && { templated: false }),
    ...content,
  };
}
