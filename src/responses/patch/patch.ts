import { Readable } from 'node:stream';
import { decodeText } from '../../config/decode-text.js';
import { parseJsonVerbatim, stringifyJson } from '../../config/json.js';
import { formatSize } from '../../config/size.js';
import { decodeContent, withReadableEncodings } from '../../http/content-coding.js';
import type { Exchange } from '../../http/exchange.js';
import { allowsBody, type Head } from '../../http/head.js';
import { charsetOf, editHeaders, headerValue, isJsonType, mediaType } from '../../http/headers.js';
import { readUpTo } from '../../http/read-stream.js';
import { brokeOff } from '../../upstream/failures.js';
import { type Reply, relay } from '../../upstream/relay.js';
import { unconditional } from '../../upstream/upstream.js';
import { courseOf, overlaid } from '../forward.js';
import type { Kind } from '../kind.js';
import { afterRendering } from '../whole-body.js';
import { checkPatch, type Edit, editOf, type Patch } from './edit.js';

/** Headers that describe the bytes as they were, or would let a cache hide the patch. */
const OUTDATED =
  /^(?:content-(?:encoding|length|md5|digest)|(?:repr-)?digest|etag|last-modified|accept-ranges|cache-control|expires|age)$/;

function patchedHead({ headers, ...status }: Head, length?: number): Head {
  const kept = editHeaders(headers, (name, value) => {
    if (name === 'content-type') return value.replace(/charset=[^;]*/i, 'charset=utf-8');
    return OUTDATED.test(name) ? undefined : value;
  });
  const sized = length === undefined ? [] : ['Content-Length', String(length)];
  return { ...status, headers: [...kept, 'Cache-Control', 'no-store', ...sized] };
}

/** Why an answer is not for patching, judging by its head. */
function unfit({ code, headers }: Head): string | undefined {
  if (code < 200 || code >= 300 || !allowsBody(code)) return `has the status ${code}`;
  const type = headerValue(headers, 'content-type');
  return isJsonType(type) ? undefined : `is not JSON but ${mediaType(type) || 'of no type'}`;
}

/** The patched bytes, or why there are none. */
async function edited(
  sent: Buffer,
  head: Head,
  edit: Edit,
  limit: number,
): Promise<Buffer | string> {
  const decoded = await decodeContent(sent, head.headers, limit);
  if ('failure' in decoded) return decoded.failure;
  const { text } = decodeText(decoded.bytes, charsetOf(headerValue(head.headers, 'content-type')));
  let document: unknown;
  try {
    document = parseJsonVerbatim(text);
  } catch {
    return text ? 'is not valid JSON' : 'is empty';
  }
  const result = edit(document);
  return 'skipped' in result ? result.skipped : Buffer.from(stringifyJson(result.value));
}

function passUnchanged(exchange: Exchange, why: string): void {
  exchange.servedBy = 'upstream';
  exchange.note(`not patched: the real answer ${why}`);
}

interface Patching {
  edit: Edit;
  limit: number;
  finish(head: Head): Head;
}

async function deliver(exchange: Exchange, reply: Reply, patching: Patching): Promise<void> {
  const { edit, limit, finish } = patching;
  const { head, body } = reply;
  const why = unfit(head);
  if (why) {
    passUnchanged(exchange, why);
    return relay(exchange, reply);
  }
  exchange.servedBy = 'patched';
  if (exchange.request.method === 'HEAD') {
    return relay(exchange, { ...reply, head: finish(patchedHead(head)) });
  }

  const { chunks, whole } = await readUpTo(body, limit).catch(() => {
    throw brokeOff(reply.target);
  });
  if (!whole) {
    passUnchanged(exchange, `is over ${formatSize(limit)}. Raise "limits.patched-body"`);
    return exchange.stream(head, Readable.from(resumed(chunks, body)));
  }
  const sent = Buffer.concat(chunks);
  const result = await edited(sent, head, edit, limit);
  if (typeof result !== 'string') {
    return exchange.send(finish(patchedHead(head, result.length)), result);
  }
  passUnchanged(exchange, result);
  exchange.send(head, sent);
}

async function* resumed(taken: Buffer[], rest: Readable): AsyncGenerator<Buffer> {
  yield* taken.splice(0);
  yield* rest;
}

/** Forwards, then edits the real JSON. */
export const patch: Kind = async (setting) => {
  const { response, place, upstream, templates, limits } = setting;
  const courseFor = await courseOf(setting);
  checkPatch(response.patch ?? {}, place.at('patch'));
  const patchFor = await templates.data(response.patch, place.at('patch'));
  return (call, own) => {
    const course = unconditional({ ...courseFor(call), editHeaders: withReadableEncodings });
    const patching: Patching = {
      edit: editOf(patchFor(call) as Patch),
      limit: limits.patchedBody,
      finish: (head) => overlaid(head, afterRendering(own, call)),
    };
    return async (exchange) => {
      const reply = await upstream.fetch(exchange, course);
      if (reply) await deliver(exchange, reply, patching);
    };
  };
};
