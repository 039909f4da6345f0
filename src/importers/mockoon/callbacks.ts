import type { JsonMap } from '../../config/json.js';
import { fullUrl } from '../../config/schema/content.js';
import { isMethod } from '../../config/schema/http.js';
import { child, fieldsOf, itemsOf, type Part, Untranslatable } from '../translation/part.js';
import { entryOf } from '../translation/when.js';
import { bodyTypeOf, bucketBody, bucketOf, inlineBody } from './bodies.js';
import { delayOf, isOn, millisecondsAt, type Scope, textAt } from './environment.js';
import { baseNameOf, fileOf, holdsText, textOfFile } from './files.js';
import { type HeaderMap, headersIn, translateHeaders, typeIn, withoutType } from './headers.js';
import { translateTemplate } from './templates.js';

const BOUNDARY = 'mockover-callback-boundary';
const DEPTH_HEADER = 'X-Mockoon-Callback-Depth';
const MAX_DEPTH = 100;

/** A callback to the environment itself may set off the next, so the chain is counted. */
const CHAIN = {
  when: `(${entryOf('header', DEPTH_HEADER)} ?? 0) < ${MAX_DEPTH}`,
  headers: { [DEPTH_HEADER]: `{{add (header '${DEPTH_HEADER}') 1}}` },
};

const mayComeBack = (url: string, { part }: Scope): boolean =>
  url.includes('baseUrl') || url.includes(`:${textAt(part, 'port')}/`);

function withFile(callback: Part, headers: HeaderMap, scope: Scope): JsonMap {
  const file = fileOf(callback, scope);
  if (file.isComputed || !holdsText(file))
    throw new Untranslatable(file.part.place, 'a webhook sends only a text file of a fixed name.');
  const text = textOfFile(file, scope);
  if (isOn(callback, 'sendFileAsBody')) {
    const type = typeIn(headers) ?? file.type;
    const body = isOn(callback, 'disableTemplating')
      ? { raw: text }
      : { template: translateTemplate(text, file.part.place, scope, { type }) };
    return { headers: { ...withoutType(headers), 'Content-Type': type }, ...body };
  }
  const disposition = `Content-Disposition: form-data; name="file"; filename="${baseNameOf(file)}"`;
  const lines = [`--${BOUNDARY}`, disposition, `Content-Type: ${file.type}`, '', text];
  const type = `multipart/form-data; boundary=${BOUNDARY}`;
  return {
    headers: { ...withoutType(headers), 'Content-Type': type },
    raw: [...lines, `--${BOUNDARY}--`, ''].join('\r\n'),
  };
}

function contentOf(callback: Part, headers: HeaderMap, scope: Scope): JsonMap {
  const kind = bodyTypeOf(callback);
  if (kind === 'FILE') return withFile(callback, headers, scope);
  if (kind === 'DATABUCKET') return bucketBody(bucketOf(callback, scope));
  const isEmpty = !child(callback, 'body').value;
  return isEmpty ? {} : inlineBody(callback, scope, { type: typeIn(headers) });
}

function webhookOf(invocation: Part, response: Part, scope: Scope): JsonMap {
  const callback = itemsOf(child(scope.part, 'callbacks')).find(
    (one) => textAt(one, 'uuid') === textAt(invocation, 'uuid'),
  );
  if (!callback) throw new Untranslatable(invocation.place, 'no callback has this uuid.');
  const { place } = child(callback, 'uri');
  const uri = translateTemplate(textAt(callback, 'uri'), place, scope, { isValue: true });
  const url = uri.startsWith('/') ? `{{baseUrl}}${scope.prefix}${uri}` : uri;
  const method = textAt(callback, 'method').toUpperCase() || 'POST';
  if (!fullUrl.safeParse(url).success || !isMethod(method))
    throw new Untranslatable(place, 'a callback needs a method and an http:// or https:// URL.');
  const chain = mayComeBack(url, scope) ? CHAIN : undefined;
  const own = translateHeaders(headersIn(child(callback, 'headers')), scope);
  const headers = { ...own, ...chain?.headers };
  // The response says for its callbacks too whether bodies are templates.
  const { disableTemplating } = fieldsOf(response);
  const holder = { ...callback, value: { ...fieldsOf(callback), disableTemplating } };
  return {
    ...(chain && { when: chain.when }),
    url,
    ...(method !== 'POST' && { method }),
    ...delayOf(millisecondsAt(invocation, 'latency')),
    ...(Object.keys(headers).length > 0 && { headers }),
    ...(/^(?:POST|PUT|PATCH)$/.test(method) && contentOf(holder, headers, scope)),
  };
}

export const webhooksOf = (response: Part, scope: Scope): JsonMap[] =>
  itemsOf(child(response, 'callbacks')).flatMap((one) =>
    scope.losses.attempt(
      () => [webhookOf(one, response, scope)],
      'The callback is not made.',
      () => [],
    ),
  );
