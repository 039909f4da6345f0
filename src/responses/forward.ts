import { allowsBody, type Head } from '../http/head.js';
import { applyChanges, headerValue, withoutHeaders } from '../http/headers.js';
import { typeOfText } from '../http/text-type.js';
import { compileRewrite } from '../matching/path-rewrite.js';
import type { Render } from '../state/call.js';
import { relay } from '../upstream/relay.js';
import { type Course, unconditional } from '../upstream/upstream.js';
import type { Kind, KindSetting, Overlay } from './kind.js';

const OF_THE_BODY = new Set([
  'content-type',
  'content-length',
  'content-encoding',
  'transfer-encoding',
]);
const LENGTH = new Set(['content-length']);

/** The real head, with the response's own `code` and `headers` on top. */
export function overlaid(real: Head, { code, changes }: Overlay): Head {
  const headers = applyChanges(real.headers, changes);
  if (code === undefined || code === real.code) return { ...real, headers };
  const keepsBody = allowsBody(code) && allowsBody(real.code);
  return { code, headers: keepsBody ? headers : withoutHeaders(headers, LENGTH) };
}

/** Where a `forward` or `patch` goes. Reports it if that is nowhere. */
export async function courseOf(setting: KindSetting): Promise<Render<Course>> {
  const { response, place, upstream, pattern, templates } = setting;
  const { to, path, method, headers, template } =
    typeof response.forward === 'object' ? response.forward : {};
  const at = place.at(response.forward ? 'forward' : 'patch');
  const target = to ? upstream.target(to, at.at('to')) : upstream.course?.to;
  if (!target) {
    at.error('there is no upstream to forward to. Give the mapping a "to", or pass --to.', 'key');
  }
  const rewrite = path === undefined ? undefined : compileRewrite(pattern, path, at.at('path'));
  const changesFor = await templates.headers(headers, at.at('headers'));
  const bodyFor =
    template === undefined ? undefined : await templates.body(template, at.at('template'));
  return (call) => {
    const changes = changesFor(call);
    const course = { to: target as Course['to'], rewrite, method };
    if (!bodyFor) return { ...course, editHeaders: (sent) => applyChanges(sent, changes) };
    const { text, type = typeOfText(text) } = bodyFor(
      call,
      headerValue(changes.lines, 'content-type'),
    );
    const body = Buffer.from(text);
    const described = ['Content-Type', type, 'Content-Length', String(body.length)];
    const editHeaders: Course['editHeaders'] = (sent) =>
      applyChanges([...withoutHeaders(sent, OF_THE_BODY), ...described], changes);
    return { ...course, body, editHeaders };
  };
}

export const forward: Kind = async (setting) => {
  const courseFor = await courseOf(setting);
  return (call, own) => {
    // A 304 has no body to go with another code.
    const course = own.code === undefined ? courseFor(call) : unconditional(courseFor(call));
    return async (exchange) => {
      const reply = await setting.upstream.fetch(exchange, course);
      if (!reply) return;
      exchange.servedBy = 'upstream';
      relay(exchange, { ...reply, head: overlaid(reply.head, own) });
    };
  };
};
