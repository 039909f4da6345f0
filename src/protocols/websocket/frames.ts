import { isUtf8 } from 'node:buffer';
import type { Place } from '../../config/place.js';
import type { FrameConfig, MessageFilter } from '../../config/schema/websocket.js';
import type { Collected } from '../../http/carried-exchange.js';
import { mediaType } from '../../http/headers.js';
import type { MockRequest } from '../../http/request.js';
import { below, filtered } from '../../matching/condition.js';
import type { Call } from '../../state/call.js';
import { compileTest, spotOf } from '../cues.js';
import type { Stage } from '../stage.js';

/** One whole message on a socket. */
export interface Frame {
  bytes: Buffer;
  isBinary: boolean;
}

/** A frame from the client, and the request that it is to filters and templates. */
export interface Received extends Frame {
  request: MockRequest;
}

export type FrameTest = (call: Call, frame: Frame) => boolean;

export async function compileFrameTest(
  filter: MessageFilter,
  place: Place,
  stage: Stage,
): Promise<FrameTest> {
  const encoded = {
    name: 'Base64',
    valuesOf: ({ body }: MockRequest) => [body.bytes.toString('base64')],
  };
  const spot = below(spotOf(place, stage), 'base64');
  const more = filter.base64 ? [await filtered(encoded, filter.base64, spot)] : [];
  const holds = await compileTest(filter, place, stage, more);
  return (call, { isBinary }) =>
    (filter.type === undefined || isBinary === (filter.type === 'binary')) && holds(call);
}

/** Bytes that are no UTF-8 are always binary: as text, they would make the client hang up. */
export function frameOf({ type }: FrameConfig, { bytes, type: media }: Collected): Frame {
  const isBytes = /octet-stream$|^(?:image|audio|video)\/(?!svg)/.test(mediaType(media));
  return { bytes, isBinary: (type ? type === 'binary' : isBytes) || !isUtf8(bytes) };
}
