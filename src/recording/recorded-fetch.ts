import { formatAddress } from '../config/address.js';
import { expandSettings } from '../config/expand-settings.js';
import type { JsonMap } from '../config/json.js';
import type { LoadedMapping } from '../config/load.js';
import { Place } from '../config/place.js';
import { Problems } from '../config/problems.js';
import { displayPath } from '../config/read-file.js';
import type { RecordingConfig } from '../config/schema/mapping.js';
import { formatSize } from '../config/size.js';
import { messageOf } from '../config/user-error.js';
import { graphqlOf } from '../http/bodies/graphql.js';
import { Capture } from '../http/capture.js';
import { decodeStart, withReadableEncodings } from '../http/content-coding.js';
import type { Exchange } from '../http/exchange.js';
import { type Head, isEventStream } from '../http/head.js';
import { HttpError } from '../http/http-error.js';
import type { MockRequest } from '../http/request.js';
import { exactly, matchingOf } from '../importers/traffic/matching.js';
import { Redaction } from '../importers/traffic/secrets.js';
import { compileMock, failureOf, type MockSetting } from '../mocks/mock.js';
import { checkShape } from '../mocks/runtime-mock.js';
import { rehearsalOf } from '../state/call.js';
import type { Reply } from '../upstream/relay.js';
import { type Course, type Upstream, unconditional } from '../upstream/upstream.js';
import { type Recorder, Recorders } from './recorder.js';
import { answerOf, keyOf, type Take } from './take.js';

type Fetch = Upstream['fetch'];

interface Studio extends RecordingConfig {
  recorder: Recorder;
  mapping: Pick<Take, 'from' | 'to'>;
  setting: MockSetting;
}

const MAX_GRAPHQL = 1024 * 1024;
const isDown = (code: number): boolean => code >= 502 && code <= 504;

/** Reads a body only where that may be a GraphQL request, which is told from others by it. */
async function loadIfGraphql(request: MockRequest): Promise<void> {
  const mayBe =
    request.method === 'POST' && /json|graphql/i.test(request.header('content-type') ?? '');
  if (mayBe && Number(request.header('content-length') ?? 0) <= MAX_GRAPHQL)
    await request.body.load(MAX_GRAPHQL);
}

function readable(course: Course): Course {
  return {
    ...course,
    editHeaders: (sent, request) =>
      withReadableEncodings(course.editHeaders?.(sent, request) ?? sent),
  };
}

function record(request: MockRequest, head: Head, capture: Capture, studio: Studio): void {
  const limit = studio.setting.limits.recordedBody;
  const bytes = capture.kept === capture.size && decodeStart(capture.bytes, head.headers, limit);
  if (!bytes)
    throw new Error(
      `its answer is over ${formatSize(limit)} ("limits.recorded-body"), or cannot be unpacked`,
    );
  const redaction = new Redaction(studio);
  const matching = matchingOf(request, redaction);
  const answer = answerOf({ ...head, bytes, origin: request.origin }, redaction);
  studio.recorder.add({
    ...studio.mapping,
    key: keyOf(matching),
    path: request.path,
    matching: exactly(matching, request),
    ...answer,
    redacted: [...redaction.found],
  });
}

/** Hands the answer to the recorder once all of it has come, without holding it up. */
function listen(exchange: Exchange, { head, body }: Reply, studio: Studio): void {
  const { limits, lifetime } = studio.setting;
  const { request } = exchange;
  if (isEventStream(head)) exchange.note('not recorded: it is an event stream');
  if (isEventStream(head) || head.code === 206 || head.code === 304 || head.code > 599) return;
  const capture = new Capture(limits.recordedBody);
  // Paused, so that listening does not start the flow before the client's side is joined.
  body.pause().on('data', (chunk: Buffer) => capture.add(chunk));
  body.once('end', () => {
    try {
      record(request, head, capture, studio);
    } catch (error) {
      lifetime.reports.hint(
        `${request.method} ${request.path} is not recorded: ${messageOf(error)}.`,
      );
    }
  });
}

/** Sends a recorded mock's answer, with whatever the user has changed about it. */
async function replay(
  exchange: Exchange,
  found: JsonMap,
  why: string,
  { recorder, dir, setting }: Studio,
): Promise<void> {
  const source = { name: displayPath(recorder.file), folder: dir };
  const written = expandSettings(found, new Place(source, new Problems()), {
    env: process.env,
    spelling: () => undefined,
  });
  const checked = checkShape({ written: written as JsonMap, source });
  const mock = await compileMock(
    checked,
    { id: String(found.id), isOverride: false, order: 0 },
    setting,
  );
  checked.place.problems.throwIfErrors();
  exchange.note(`answered from ${source.name}, since ${why}`);
  try {
    const delivery = await mock.decide(rehearsalOf(exchange.request));
    exchange.servedBy = 'recording';
    await delivery(exchange);
  } catch (error) {
    throw failureOf(mock, error);
  }
}

const isRecordable = ({ request, upgrade }: Exchange): boolean =>
  !upgrade && !request.isPreflight && !request.header('range');

const recording =
  (fetch: Fetch, studio: Studio): Fetch =>
  async (exchange, course) => {
    const { request } = exchange;
    if (!isRecordable(exchange) || request.method === 'HEAD') return fetch(exchange, course);
    await loadIfGraphql(request);
    const reply = await fetch(exchange, unconditional(readable(course)));
    if (reply) listen(exchange, reply, studio);
    return reply;
  };

const withOffline =
  (fetch: Fetch, studio: Studio): Fetch =>
  async (exchange, course) => {
    const { request } = exchange;
    if (exchange.upgrade) return fetch(exchange, course);
    await loadIfGraphql(request);
    const isQuery = request.body.status === 'loaded' && graphqlOf(request)?.type === 'query';
    if (!request.isRead && !isQuery) return fetch(exchange, course);

    const { recorder, mapping } = studio;
    const key = keyOf({
      ...matchingOf(request, new Redaction(studio)),
      method: request.isRead ? 'GET' : request.method,
    });
    const records = isRecordable(exchange) && request.method !== 'HEAD';
    // A client that has the answer cached would get a 304, and we would never see it.
    const wanted =
      records && !recorder.has(mapping, key) ? unconditional(readable(course)) : readable(course);
    const outcome = await fetch(exchange, wanted).catch((error) => {
      if (error instanceof HttpError && isDown(error.statusCode)) return error;
      throw error;
    });
    const isFailure = outcome instanceof HttpError;
    const found =
      outcome && (isFailure || isDown(outcome.head.code)) && recorder.find(mapping, key);
    if (found) {
      if (!isFailure) outcome.body.destroy();
      await replay(
        exchange,
        found,
        isFailure ? 'the upstream gave no answer' : `the upstream answered ${outcome.head.code}`,
        studio,
      );
      return undefined;
    }
    if (isFailure) throw outcome;
    if (outcome && records && outcome.head.code < 300) listen(exchange, outcome, studio);
    return outcome;
  };

/** The mapping's way upstream, with `record` or `offline`. It gives nothing if it has answered. */
export function recordedFetch(
  fetch: Fetch,
  { value, place, recording: asked }: LoadedMapping,
  setting: MockSetting,
): Fetch {
  const config = (asked ?? value.offline) as RecordingConfig;
  const dir = place.resolve(config.dir);
  const recorder = setting.lifetime.instanceOf(Recorders).at(dir);
  const mapping = { from: formatAddress(value.from), to: formatAddress(value.to ?? value.from) };
  const fault = recorder.fault ?? (asked && recorder.clashWith(mapping));
  if (fault)
    place
      .at(...(asked ? [] : ['offline']))
      .error(`${fault}. It is left as it is. Mend it, or name another folder.`);
  if (asked && value.upstream && place.source.folder !== dir) {
    place
      .at('upstream')
      .warn(
        `"upstream" may hold secrets, so it is not recorded. To forward with it, copy it into ${displayPath(recorder.file)}.`,
      );
  }
  return (asked ? recording : withOffline)(fetch, { ...config, dir, recorder, mapping, setting });
}
