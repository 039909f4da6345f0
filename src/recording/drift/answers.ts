import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { decodeText } from '../../config/decode-text.js';
import type { ResponseConfig } from '../../config/schema/response.js';
import { asBuffer, type Bytes } from '../../http/bytes.js';
import { decodeContent } from '../../http/content-coding.js';
import { Exchange } from '../../http/exchange.js';
import { type Head, isEventStream } from '../../http/head.js';
import { charsetOf, headerValue, mediaType } from '../../http/headers.js';
import { readUpTo } from '../../http/read-stream.js';
import type { MockRequest } from '../../http/request.js';
import { compileMock, type Mock, type MockSetting } from '../../mocks/mock.js';
import { rehearsalOf } from '../../state/call.js';
import { Contents } from '../../state/contents.js';
import { Transaction } from '../../state/transaction.js';

export interface Seen {
  code: number;
  type: string;
  /** Nothing for a body that is endless or too large. */
  text: string | undefined;
}

export async function see(head: Head, body: Readable | Buffer, limit: number): Promise<Seen> {
  const type = headerValue(head.headers, 'content-type');
  const seen = { code: head.code, type: mediaType(type), text: undefined };
  let bytes: Buffer | undefined = Buffer.isBuffer(body) ? body : undefined;
  if (!Buffer.isBuffer(body)) {
    const taken = isEventStream(head) ? undefined : await readUpTo(body, limit);
    body.destroy();
    bytes = taken?.whole ? Buffer.concat(taken.chunks) : undefined;
  }
  const decoded = bytes && (await decodeContent(bytes, head.headers, limit));
  return decoded && 'bytes' in decoded
    ? { ...seen, text: decodeText(decoded.bytes, charsetOf(type)).text }
    : seen;
}

/** An exchange with no client, which keeps what it is sent. */
class Collector extends Exchange {
  sent: [Head, Readable | Buffer] | undefined;

  constructor(request: MockRequest) {
    super(request, { headersSent: false } as ServerResponse);
  }

  override onClose(): void {}

  override send(head: Head, body: Bytes = ''): void {
    this.sent = [head, asBuffer(body)];
  }

  override stream(head: Head, source: Readable): void {
    this.sent = [head, source];
  }
}

/** What one response of a mock sends, without its delays, webhooks and checks, on a fresh state. */
export async function mockedAnswer(
  mock: Mock,
  chosen: ResponseConfig,
  request: MockRequest,
  setting: MockSetting,
): Promise<Seen> {
  const { value } = mock.source;
  const { delay, throttle, when, weight, ...response } = chosen;
  const bare = { ...mock.source, value: { path: value.path, state: value.state, response } };
  const { decide } = await compileMock(bare, { id: mock.id, isOverride: false, order: 0 }, setting);
  const state = new Transaction(new Contents(), setting.stateRules, '');
  const collector = new Collector(request);
  await (await decide({ ...rehearsalOf(request), state }))(collector);
  if (!collector.sent) throw new Error('it sent nothing');
  return see(...collector.sent, setting.limits.recordedBody);
}
