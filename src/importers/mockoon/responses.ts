import { type JsonMap, jsonIn, looksLikeJson } from '../../config/json.js';
import { notImplemented } from '../../config/stand-in.js';
import { child, either, type Part } from '../translation/part.js';
import { quoted } from '../translation/when.js';
import { bodyTypeOf, bucketBody, bucketOf, fileBody, holdsJson, inlineBody } from './bodies.js';
import { type CrudPart, crudScript } from './crud.js';
import { delayOf, isOn, millisecondsAt, type Scope, textAt } from './environment.js';
import { type BodyFile, baseNameOf, fileOf, holdsText, listingOf, presenceOf } from './files.js';
import { type HeaderMap, headersIn, translateHeaders, typeIn, withoutType } from './headers.js';

export interface ResponseScope extends Scope {
  crud?: { part: CrudPart; key: string } | undefined;
}

/** One way to answer. Of several, each but the last has a `when`. */
export type Variant = JsonMap & { when?: string };

const typed = (type: string | undefined, headers: HeaderMap): HeaderMap =>
  type && !typeIn(headers) ? { 'Content-Type': type, ...headers } : headers;

function variantOf(response: Part, scope: Scope, headers: HeaderMap, body: JsonMap): Variant {
  const code = Number(textAt(response, 'statusCode') || 200);
  return {
    ...(code !== 200 && { code }),
    ...(Object.keys(headers).length > 0 && { headers }),
    ...delayOf(scope.latency + millisecondsAt(response, 'latency')),
    ...(body.raw !== '' && body),
  };
}

function inline(response: Part, scope: Scope, headers: HeaderMap): Variant {
  const body = inlineBody(response, scope, { type: typeIn(headers) });
  const text = String(body.raw ?? '');
  const isPage = text !== '' && !(looksLikeJson(text) && jsonIn(text));
  const type = isPage ? 'text/html; charset=utf-8' : undefined;
  return variantOf(response, scope, typed(type, headers), body);
}

/** The headers of a response, and whether the `Content-Type` among them is its own. */
interface Heading {
  all: HeaderMap;
  isTypeOwn: boolean;
}

function sending(file: BodyFile, response: Part, scope: Scope, heading: Heading): Variant {
  const hasType = file.type !== undefined || file.name.endsWith('}}');
  let headers = hasType && !heading.isTypeOwn ? withoutType(heading.all) : heading.all;
  const body = fileBody(response, file, scope, { type: typeIn(headers) ?? file.type });
  if (!body.file) headers = typed(file.type && `${file.type}; charset=utf-8`, headers);
  if (!isOn(response, 'sendFileAsBody') && !isOn(child(response, 'file'), 'sendAsBody'))
    headers = { ...headers, 'Content-Disposition': `attachment; filename="${baseNameOf(file)}"` };
  return variantOf(response, scope, headers, body);
}

/** Of the files that a computed name can mean, those that the name alone would not serve rightly. */
function rewritten(file: BodyFile, response: Part, scope: Scope, heading: Heading): Variant[] {
  if (isOn(response, 'disableTemplating') || (file.type && !holdsText(file))) return [];
  const { chosen, files } = listingOf(file, scope);
  return files.flatMap((one) => {
    const variant = scope.losses.attempt(
      () => sending(one, response, scope, heading),
      `The file ${one.name} answers 501.`,
      (reason): Variant => notImplemented(reason),
    );
    const isServed = variant.file && (!variant.templated || holdsText(file));
    return isServed ? [] : [{ when: `${chosen} == ${quoted(one.name)}`, ...variant }];
  });
}

function fromFile(response: Part, scope: Scope, heading: Heading): Variant[] {
  const file = fileOf(response, scope);
  const presence = isOn(response, 'fallbackTo404') ? presenceOf(file, scope) : true;
  const missing = presence === true ? [] : [{ ...inline(response, scope, heading.all), code: 404 }];
  if (presence === false) return missing;

  const consequence = 'Their templates are not translated.';
  const apart = file.isComputed
    ? scope.losses.attempt(
        () => rewritten(file, response, scope, heading),
        consequence,
        () => [],
      )
    : [];
  const found = sending(file, response, scope, heading);
  return [...apart, presence === true ? found : { when: presence, ...found }, ...missing];
}

function fromBucket(response: Part, scope: ResponseScope, headers: HeaderMap): Variant {
  const bucket = bucketOf(response, scope);
  if (bucket && scope.crud) {
    const script = crudScript(scope.crud.part, bucket.key, scope.crud.key);
    return variantOf(response, scope, withoutType(headers), { script });
  }
  const type = bucket && holdsJson(bucket) ? 'application/json' : undefined;
  return variantOf(response, scope, typed(type, headers), bucketBody(bucket));
}

export function translateResponse(response: Part, scope: ResponseScope): Variant[] {
  const own = headersIn(either(response, 'headers', 'customHeaders'));
  const oldType = textAt(response, 'contentType');
  if (oldType) own.unshift({ ...response, value: { key: 'Content-Type', value: oldType } });
  const headers = translateHeaders([...headersIn(child(scope.part, 'headers')), ...own], scope);
  const kind = bodyTypeOf(response);
  if (kind === 'INLINE') return [inline(response, scope, headers)];
  if (kind === 'DATABUCKET') return [fromBucket(response, scope, headers)];
  const isTypeOwn = own.some((one) => /^content-type$/i.test(textAt(one, 'key').trim()));
  return fromFile(response, scope, { all: headers, isTypeOwn });
}
