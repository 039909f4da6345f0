import { status as Code } from '@grpc/grpc-js';
import { CarriedExchange } from '../../http/carried-exchange.js';
import type { Exchange } from '../../http/exchange.js';
import { type HeaderList, JSON_TYPE } from '../../http/headers.js';
import type { HttpError } from '../../http/http-error.js';
import type { ServedBy } from '../../http/outcome.js';
import type { MockRequest } from '../../http/request.js';
import { type Inbox, jsonOf } from './inbox.js';
import { metadataOf } from './metadata.js';
import type { Type } from './protos/library.js';
import type { Rpc } from './protos/load.js';
import { grpcCodeOf, httpCodeOf, type Status } from './status.js';
import type { Wire } from './switchboard.js';

/** The status travels in a header, and many clients allow 8 KB for all of those. */
const MAX_OWN_MESSAGE = 2000;

/** A client cancels at its deadline, which it reaches a little before we do. */
const DEADLINE_SLACK = 50;

/** For the journal: JSON where the protos allow, and else the bytes. */
function shown(type: Type | undefined, bytes: Buffer): Buffer {
  try {
    return type ? jsonOf(type, bytes) : bytes;
  } catch {
    return bytes;
  }
}

/** One gRPC call on its way through the mocks. */
export class GrpcCall extends CarriedExchange {
  #hasBegun = false;
  #onLeave: (() => void) | undefined;

  constructor(
    request: MockRequest,
    readonly wire: Wire,
    readonly inbox: Inbox,
    /** Nothing for a method that the protos lack. */
    readonly rpc: Rpc | undefined,
  ) {
    super(request);
    if (wire.cancelled) this.#leave();
    else wire.once('cancelled', () => this.#leave());
  }

  get isOver(): boolean {
    return this.closed || this.response.writableEnded;
  }

  /** Sends the first metadata, unless that has gone. */
  begin(headers: HeaderList = []): void {
    if (this.#hasBegun || this.isOver) return;
    this.wire.sendMetadata(metadataOf(this.#headWith(headers)));
    this.#hasBegun = true;
  }

  /** Resolves when the client can take more, or has left. */
  async write(bytes: Buffer): Promise<void> {
    if (this.isOver) return;
    this.begin();
    if (this.rpc && !this.rpc.givesStream) this.capture?.add(shown(this.rpc.output, bytes));
    else this.record('out', bytes);
    if (this.wire.write(bytes)) return;
    await new Promise<void>((resume) => {
      this.#onLeave = resume;
      this.wire.once('drain', resume);
    });
  }

  /** Puts one message of a stream into the journal. */
  record(direction: 'in' | 'out', bytes: Buffer): void {
    const type = direction === 'in' ? this.rpc?.input : this.rpc?.output;
    this.transcript?.addMessage(direction, shown(type, bytes));
  }

  finish({ code, message, trailers = [] }: Status, httpCode = httpCodeOf(code)): void {
    if (this.isOver) return;
    // Clients retry a failure only if it came with no metadata before it ("Trailers-Only").
    const metadata = metadataOf(this.#hasBegun ? trailers : this.#headWith(trailers));
    if (this.#hasBegun) this.sentHeaders = [...this.sentHeaders, ...trailers];
    // A lone surrogate would make the library throw.
    const details = Buffer.from(message).toString();
    if (code === Code.OK) this.wire.end(metadata);
    else this.wire.emit('error', { code, details, metadata });
    this.#conclude({ code, message }, httpCode);
  }

  override fail(error: HttpError, servedBy: ServedBy = 'error'): void {
    if (this.isOver) return;
    this.servedBy = servedBy;
    const misses = servedBy === 'strict' ? (this.nearMisses?.(this.request) ?? []) : [];
    const close = misses.map(({ id, reason }) => ` Close: ${id} ${reason}.`).join('');
    const code = servedBy === 'strict' ? Code.UNIMPLEMENTED : grpcCodeOf(error.statusCode);
    const message = (error.message + close).slice(0, MAX_OWN_MESSAGE);
    this.finish({ code, message }, error.statusCode);
  }

  override abort(): void {
    this.finish({ code: Code.UNAVAILABLE, message: 'The call was broken off.' });
  }

  #headWith(headers: HeaderList): HeaderList {
    // The type is that of the body in the journal.
    return this.handOver({ code: 200, headers: ['Content-Type', JSON_TYPE, ...headers] });
  }

  #conclude({ code, message }: Status, httpCode: number): void {
    this.code = httpCode;
    this.sentHeaders = [...this.sentHeaders, 'grpc-status', String(code)];
    // The log has the near misses already.
    const said = message && this.servedBy !== 'strict' ? `: ${message}` : '';
    if (code !== Code.OK) this.note(`gRPC status ${Code[code] ?? code}${said}`);
    this.response.end();
  }

  #leave(): void {
    this.#onLeave?.();
    if (this.isOver) return;
    if (Number(this.wire.getDeadline()) - DEADLINE_SLACK > Date.now()) super.abort();
    else this.#conclude({ code: Code.DEADLINE_EXCEEDED, message: '' }, 504);
  }
}

/** On a gRPC mapping there is no other kind of exchange. */
export const asCall = (exchange: Exchange): GrpcCall => exchange as GrpcCall;
