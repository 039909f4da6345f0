import { formatSize } from '../config/size.js';
import { allowsBody } from '../http/head.js';
import { applyChanges, charsetOf, editHeaders, headerValue } from '../http/headers.js';
import { HttpError } from '../http/http-error.js';
import { readUpTo } from '../http/read-stream.js';
import type { MockRequest } from '../http/request.js';
import { type Fetched, shownUrl } from '../upstream/own-request.js';
import type { Kind } from './kind.js';
import { type Content, TemplatedContent } from './templated-content.js';
import { wholeBody } from './whole-body.js';

const DESCRIBES_THE_BODY = /^content-(?:type|length|encoding)$/;

async function contentOf({ url, body }: Fetched, limit: number): Promise<Content> {
  const { chunks, whole } = await readUpTo(body, limit);
  if (!whole) {
    body.destroy();
    const remedy = 'Raise "limits.template-output"';
    throw new Error(`${shownUrl(url)} has over ${formatSize(limit)} to render. ${remedy}`);
  }
  const type = headerValue(body.rawHeaders, 'content-type');
  return { name: shownUrl(url), bytes: Buffer.concat(chunks), type, charset: charsetOf(type) };
}

function checked(fetched: Fetched): Fetched {
  const { url, code, body } = fetched;
  if (code >= 200 && code < 300) return fetched;
  body.destroy();
  throw new HttpError(502, `${shownUrl(url)} answered ${code}. Correct "url", or see its log.`);
}

/** The content of a URL, fetched on each request. Nothing of the request goes there unasked. */
export const url: Kind = async (setting) => {
  const { response, place, templates, upstream } = setting;
  const urlFor = await templates.text(response.url ?? '', place.at('url'), 'url');
  const fetch = async (
    address: string,
    cause: MockRequest,
    signal?: AbortSignal,
  ): Promise<Fetched> => checked(await upstream.request({ url: address, cause, signal }));

  if (response.templated) {
    const templated = new TemplatedContent(setting);
    return async (call, own) => {
      const fetched = await fetch(urlFor(call), call.request);
      const content = await contentOf(fetched, setting.limits.templateOutput);
      const rendered = await templated.render(content, call, own);
      return rendered ?? wholeBody(own, content.bytes, content.type);
    };
  }
  return (call, { code = 200, changes }) => {
    const address = urlFor(call);
    return async (exchange) => {
      const leaving = new AbortController();
      exchange.onClose(() => leaving.abort());
      const { body } = await fetch(address, call.request, leaving.signal);
      const described = editHeaders(body.rawHeaders, (name, value) =>
        DESCRIBES_THE_BODY.test(name) && allowsBody(code) ? value : undefined,
      );
      exchange.stream({ code, headers: applyChanges(described, changes) }, body);
    };
  };
};
