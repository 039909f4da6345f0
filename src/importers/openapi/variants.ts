import { type JsonMap, stringifyJson } from '../../config/json.js';
import { notImplemented } from '../../config/stand-in.js';
import { type Body, bodyOf } from './bodies.js';
import type { Description } from './description.js';
import { headersOf } from './headers.js';
import { contentOf, essenceOf, type Media, swaggerContentOf } from './media.js';
import type { Part } from './part.js';
import { isRange, PREFERRED_STATUS } from './preferences.js';

/** One answer that a documented response can give. */
export interface Variant {
  /** Absent if it has no body. */
  type?: string;
  example?: string | undefined;
  response: JsonMap;
}

export interface Status {
  /** `404`, `4XX` or `default`. */
  name: string;
  /** What is sent unless the request names a code. */
  code: number;
  part: Part;
}

function responseOf(status: Status, given: Record<string, string>, body?: Body): JsonMap {
  const isImplied = !body || (body.type === 'application/json' && !('raw' in body.kind));
  const headers = { ...given, ...(!isImplied && { 'Content-Type': body.type }) };
  const { code, name } = status;
  const kind = body?.kind ?? {};
  const json = 'json' in kind ? stringifyJson(kind.json) : '';
  if (!isRange(name)) {
    const hasBraces = [json, ...Object.values(headers)].some((text) => text.includes('{{'));
    return {
      code,
      ...(Object.keys(headers).length > 0 && { headers }),
      ...(hasBraces && { templated: false }),
      ...kind,
    };
  }
  // The status comes from a template, so the document's own braces need another way out.
  const escaped = Object.entries(headers).map(([key, text]) => [
    key,
    text.replaceAll('{{', '\\{{'),
  ]);
  const own = { ...Object.fromEntries(escaped), 'X-Mockover-Response': name + PREFERRED_STATUS };
  if (!json.includes('{{')) return { code, headers: own, ...kind };
  return { code, headers: { ...own, 'Content-Type': body?.type }, raw: json };
}

function variantsIn(
  media: Media,
  respond: (body: Body) => JsonMap,
  description: Description,
): Variant[] {
  const examples = media.examples();
  return (examples.length > 0 ? examples : [undefined]).map((example) => {
    const body = bodyOf(media, example, description);
    return { type: essenceOf(body.type), example: example?.name, response: respond(body) };
  });
}

/** The first is the usual one. There is always one, if only to say why there is no other. */
export function variantsOf(status: Status, operation: Part, description: Description): Variant[] {
  const { references, losses, isSwagger } = description;
  const orStandIn = (read: () => Variant[], type?: string): Variant[] =>
    losses.attempt(read, 'What needs it answers 501.', (reason) => [
      { type, response: notImplemented(reason) },
    ]);
  return orStandIn(() => {
    const response = references.follow(status.part);
    const headers = headersOf(response, description);
    const content = isSwagger
      ? swaggerContentOf(response, operation, description)
      : contentOf(response, description);
    if (content.length === 0 || ['204', '205', '304'].includes(status.name))
      return [{ response: responseOf(status, headers) }];
    const respond = (body: Body): JsonMap => responseOf(status, headers, body);
    const all = content.map((media) =>
      orStandIn(() => variantsIn(media, respond, description), essenceOf(media.type)),
    );
    // A range such as */* may come to a type that is listed as well.
    return all.filter(([one], at) => all.findIndex(([o]) => o?.type === one?.type) === at).flat();
  });
}
