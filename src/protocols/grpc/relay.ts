import { randomUUID } from 'node:crypto';
import { type ClientDuplexStream, status as Code, type StatusObject } from '@grpc/grpc-js';
import type { Ending } from '../../http/ending.js';
import {
  applyChanges,
  type HeaderChanges,
  type HeaderList,
  headerChanges,
  withoutHeaders,
} from '../../http/headers.js';
import { HttpError } from '../../http/http-error.js';
import { timedOut } from '../../upstream/failures.js';
import { refuseLoop } from '../../upstream/loops.js';
import { requestHeaders } from '../../upstream/request-headers.js';
import type { Target } from '../../upstream/target.js';
import { compileTrust } from '../../upstream/trust.js';
import { type Course, urlAt } from '../../upstream/upstream.js';
import type { ServiceSetting } from '../service.js';
import type { GrpcCall } from './call.js';
import { Channels, isDown } from './channels.js';
import { headersOf, metadataOf } from './metadata.js';
import { INTERRUPTED } from './status.js';
import { untouched } from './switchboard.js';

type Real = ClientDuplexStream<Buffer, Buffer>;

/** What a mock changes in the real answer. */
export interface Edits {
  changes?: HeaderChanges;
  /** May throw. */
  message?(bytes: Buffer): Buffer;
}

const DEFAULT_TIMEOUT = 60_000;
/** grpc-js drops the messages that are unread when a call fails, so we read well ahead. */
const READ_AHEAD = 16 * 1024 * 1024;
const MESSAGE_OVERHEAD = 256;
/** The upstream may be another Mockover. */
const OURS = new Set(['x-mockover-served-by', 'x-mockover-mock', 'content-type']);
const ignore = (): void => {};

function unreachable({ origin }: Target, details: string): HttpError {
  const cause = /Last error: (.*?)\.?\s*(?:Resolution note:.*)?$/s.exec(details)?.[1] ?? details;
  const remedy = /certificate/i.test(cause)
    ? 'Name its CA in "upstream.ca", or set "upstream.insecure: true".'
    : 'Start it, or correct "to": grpcs:// is with TLS, and grpc:// without.';
  return new HttpError(502, `The upstream ${origin} cannot be reached (${cause}). ${remedy}`);
}

async function sendUp(call: GrpcCall, real: Real): Promise<void> {
  for await (const bytes of call.inbox.take()) {
    if (call.isOver) return;
    if (call.rpc?.takesStream !== false) call.record('in', bytes);
    if (!real.write(bytes)) await new Promise((resume) => real.once('drain', resume));
  }
  // A client that left did not end its stream, and the upstream must not think so.
  if (!call.isOver && !call.wire.cancelled) real.end();
}

function bringBack(
  call: GrpcCall,
  real: Real,
  always: HeaderChanges,
  { changes, message }: Edits,
): Promise<void> {
  const edited = (headers: HeaderList): HeaderList =>
    (changes ? [always, changes] : [always]).reduce(applyChanges, headers);
  // An edit decides who served the call, so the metadata waits for it.
  let head: HeaderList | undefined;
  const begin = (): void => head && call.begin(edited(head));
  const ended = new Promise<StatusObject>((resolve) => real.once('status', resolve));
  return new Promise((resolve, reject) => {
    let written = Promise.resolve();
    let [backlog, hasFailed] = [0, false];
    const send = (bytes: Buffer): void => {
      const weight = bytes.length + MESSAGE_OVERHEAD;
      backlog += weight;
      if (backlog > READ_AHEAD) real.pause();
      written = written
        .then(() => call.write(bytes))
        .then(() => {
          backlog -= weight;
          if (backlog <= READ_AHEAD && !hasFailed) real.resume();
        }, reject);
    };
    call.onClose(resolve);
    real.once('metadata', (metadata) => {
      head = withoutHeaders(headersOf(metadata), OURS);
      if (!message) begin();
      call.isOpenEnded = call.rpc?.givesStream === true;
      if (call.isOpenEnded) resolve();
    });
    real.on('data', (bytes: Buffer) => {
      try {
        const sent = message ? message(bytes) : bytes;
        begin();
        send(sent);
      } catch (error) {
        hasFailed = true;
        real.pause();
        written.then(() => reject(error));
      }
    });
    real.once('end', async () => {
      const { code, details, metadata } = await ended;
      await written;
      if (hasFailed) return;
      const trailers = withoutHeaders(headersOf(metadata), OURS);
      begin();
      call.finish({ code, message: details, trailers: head ? trailers : edited(trailers) });
    });
  });
}

/** Passes calls to real servers, message by message. */
export class Relay {
  readonly #hop = randomUUID();
  readonly #settings: NonNullable<ServiceSetting['value']['upstream']>;
  readonly #channels: Channels;
  readonly #changes: HeaderChanges;
  readonly #changesBack: HeaderChanges;
  readonly #retirement: Ending;

  constructor({ value, place, retirement }: ServiceSetting) {
    this.#settings = value.upstream ?? {};
    this.#channels = new Channels(compileTrust(this.#settings, place.at('upstream')));
    this.#changes = headerChanges(this.#settings.headers);
    this.#changesBack = headerChanges(this.#settings['response-headers']);
    this.#retirement = retirement;
    retirement.listen(() => this.#channels.close());
  }

  /** Resolves when the call is over, or when a stream has begun. */
  pass(call: GrpcCall, course: Course, edits: Edits = {}): Promise<void> {
    const { request, wire } = call;
    refuseLoop(request, this.#hop);
    if (call.isOver) return Promise.resolve();
    const to = course.to(request);
    const target = { ...to, origin: to.origin.replace('http', 'grpc') };
    const metadata = metadataOf(this.#headersFor(call, target, course));
    const { client, release } = this.#channels.borrow(target);
    call.onClose(release);
    const real = client.makeBidiStreamRequest(
      urlAt(target, request, course.rewrite),
      untouched,
      untouched,
      metadata,
      {
        deadline: wire.getDeadline(),
        ...(this.#settings['preserve-host'] && { host: request.host }),
      },
    );
    call.servedBy = 'upstream';
    call.onClose(() => real.cancel());
    if (call.rpc?.givesStream)
      call.onClose(this.#retirement.listen(() => call.finish(INTERRUPTED)));
    real.on('error', ignore).once('status', ({ code, details }: StatusObject) => {
      const isUnreached = code === Code.UNAVAILABLE && !call.headSentAt && isDown(client);
      if (isUnreached) call.fail(unreachable(target, details));
    });
    sendUp(call, real).then(() => this.#limitSilence(call, real, target), ignore);
    return bringBack(call, real, this.#changesBack, edits);
  }

  #headersFor({ request }: GrpcCall, target: Target, { editHeaders }: Course): HeaderList {
    const rules = { preserveHost: false, preserveOrigin: true, hop: this.#hop };
    const headers = applyChanges(requestHeaders(request, target, rules), this.#changes);
    return editHeaders?.(headers, request) ?? headers;
  }

  /** A stream may rightly be silent for hours, so it has a limit only if one is asked for. */
  #limitSilence(call: GrpcCall, real: Real, target: Target): void {
    const { timeout = call.rpc?.givesStream === false ? DEFAULT_TIMEOUT : 0 } = this.#settings;
    if (!timeout || call.isOver || call.headSentAt) return;
    const timer = setTimeout(
      () => call.fail(timedOut({ target, proxy: undefined }, timeout)),
      timeout,
    );
    real.once('metadata', () => clearTimeout(timer));
    call.onClose(() => clearTimeout(timer));
  }
}
