import { finished } from 'node:stream/promises';
import { decodeText } from '../../../config/decode-text.js';
import { brief, jsonIn } from '../../../config/json.js';
import type { Place } from '../../../config/place.js';
import type { MessageConfig } from '../../../config/schema/message.js';
import type { Collected } from '../../../http/carried-exchange.js';
import { applyChanges, mediaType, withoutHeaders } from '../../../http/headers.js';
import type { Kind } from '../../../responses/kind.js';
import { Conversation } from '../../conversation.js';
import { asCall, type GrpcCall } from '../call.js';
import { checkFit, encode } from '../protos/encode.js';
import type { Rpc } from '../protos/load.js';
import { formOf } from '../protos/well-known.js';
import { failureIn, OK } from '../status.js';

export const NEEDS_PROTOS = 'Add its proto to "grpc" on the mapping.';

/** Collecting the content adds these, and they say nothing of the message. */
const OF_THE_BODY = new Set([
  'content-type',
  'content-length',
  'accept-ranges',
  'etag',
  'last-modified',
  'x-mockover-served-by',
]);

/** For a stream, a list stands for its messages. */
const isSeveral = ({ givesStream, output }: Rpc, value: unknown): value is unknown[] =>
  givesStream && Array.isArray(value) && !formOf(output);

export function rpcOf({ rpc, request }: GrpcCall): Rpc {
  if (rpc) return rpc;
  throw new Error(`no message can be made for ${request.path}. ${NEEDS_PROTOS}`);
}

/** The messages that some content stands for. Bytes are a message as they are. */
export function messagesIn({ bytes, type }: Collected, call: GrpcCall): Buffer[] {
  if (bytes.length === 0 || mediaType(type) === 'application/octet-stream') return [bytes];
  const rpc = rpcOf(call);
  const { text } = decodeText(bytes);
  const value = jsonIn(text);
  if (value === undefined)
    throw new Error(`a message must be JSON, and this is not: ${brief(text)}`);
  return (isSeveral(rpc, value) ? value : [value]).map((one) => encode(rpc.output, one));
}

/** Holds written content against the method's type, as far as it is known at load. */
export function checkContent(content: MessageConfig, place: Place, rpc: Rpc): void {
  const { json, raw, template } = content;
  const text = raw ?? (template?.includes('{{') ? undefined : template);
  const value = text ? jsonIn(text) : json;
  const at = place.at(text ? (raw ? 'raw' : 'template') : 'json');
  if (value === undefined) {
    if (text) at.error('a message must be JSON. Write it as "json: {field: value}".');
  } else if (!isSeveral(rpc, value)) checkFit(rpc.output, value, at);
  else for (const [index, one] of value.entries()) checkFit(rpc.output, one, at.at(index));
}

/** A client's stream is answered when it has ended. Throws if a message of it was malformed. */
export async function hearOut({ rpc, request, inbox }: GrpcCall): Promise<void> {
  if (!rpc?.takesStream || rpc.givesStream) return;
  inbox.release();
  await finished(request.incoming.resume());
  if (inbox.failure) throw inbox.failure;
}

/** Makes a kind of HTTP body into a kind of gRPC answer. */
export const asMessage =
  (usual: Kind, rpc: Rpc | undefined): Kind =>
  async (setting) => {
    const { response, place } = setting;
    if (rpc && (response.code ?? 200) < 300) checkContent(response, place, rpc);
    const respond = await usual(setting);
    return async (opening, own) => {
      const delivery = await respond(opening, own);
      return async (exchange) => {
        const call = asCall(exchange);
        const content = await new Conversation(opening, setting).collect(delivery);
        const failure = failureIn(content);
        const messages = failure ? [] : messagesIn(content, call);
        if (!failure) await hearOut(call);
        const headers = applyChanges(withoutHeaders(content.headers, OF_THE_BODY), own.changes);
        if (!failure || headers.length > 0) call.begin(headers);
        for (const message of messages) await call.write(message);
        call.finish(failure ?? OK);
      };
    };
  };
