import { type JsonMap, jsonIn, parseJsonVerbatim, stringifyJson } from '../config/json.js';
import { graphqlOf } from '../http/bodies/graphql.js';
import { HOP_BY_HOP, isJsonType } from '../http/headers.js';
import type { MockRequest } from '../http/request.js';
import type { Body, Header } from '../journal/shapes.js';

/** Headers about one transfer, one moment or one client, which a mock has no business repeating. */
const PASSING =
  /^(?:content-(?:length|encoding|md5|range)|date|age|expires|etag|last-modified|cache-control|pragma|vary|server|via|alt-svc|accept-ranges|strict-transport-security|set-cookie|x-powered-by|access-control-.*|x-mockover-.*)$/;

/** What a filter would read as a template stands for itself. */
const literal = (text: string): string => text.replaceAll('{{', '\\{{');

/** The keys of a mock that matches requests like this one. */
export function matchingOf(request: MockRequest): JsonMap {
  const path = request.path.replace(
    /[{}*]|(?<=\/):/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const { operation } = (request.body.status === 'loaded' && graphqlOf(request)) || {};
  const steering = operation ? ['query', 'operationName', 'variables', 'extensions'] : [];
  const queries = [...request.query].filter(([name]) => name !== '_' && !steering.includes(name));
  return {
    method: request.method,
    path,
    ...(queries.length > 0 && {
      queries: Object.fromEntries(queries.map(([name, value]) => [name, literal(value)])),
    }),
    ...(operation && { graphql: operation }),
  };
}

/** As data, unless that would change a number's spelling: to a typed client, `1.0` is not `1`. */
function bodyKeys({ text, base64 }: Body, type: string | undefined): JsonMap {
  if (text === undefined) return { base64 };
  const json = isJsonType(type) ? jsonIn(text) : undefined;
  if (json !== undefined && stringifyJson(json) === stringifyJson(parseJsonVerbatim(text)))
    return { json };
  return text ? { raw: text } : {};
}

/** A response that gives this answer again. */
export function responseOf(code: number, headers: Header[], body: Body): JsonMap {
  const type = headers.find(({ name }) => /^content-type$/i.test(name))?.value;
  const content = bodyKeys(body, type);
  const kept = new Map<string, string[]>();
  for (const { name, value } of headers) {
    const lower = name.toLowerCase();
    const isImplied =
      lower === 'content-type' && 'json' in content && /^application\/json\b(?!-)/i.test(value);
    if (PASSING.test(lower) || HOP_BY_HOP.has(lower) || isImplied) continue;
    // The text is decoded by now, and goes out as UTF-8.
    const sent =
      lower === 'content-type' && body.text
        ? value.replace(/charset=[^;]*/i, 'charset=utf-8')
        : value;
    kept.set(name, [...(kept.get(name) ?? []), sent]);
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
