import { lengthOf } from '../config/duration.js';
import type { Located } from '../config/place.js';
import type { ResponseConfig } from '../config/schema/response.js';
import { seededRandom } from '../fake/random.js';
import type { Exchange } from '../http/exchange.js';
import { andThen, type Soon } from '../http/soon.js';
import { allOf, type Condition } from '../matching/condition.js';
import { compileWhen, isWebSocket } from '../matching/conditions.js';
import type {
  Decide,
  Delivery,
  Kind,
  KindSetting,
  Overlay,
  Surroundings,
} from '../responses/kind.js';
import { withStateChanges } from '../responses/state-changes.js';
import { spotAt } from '../responses/templated-filters.js';
import { type Call, withBody } from '../state/call.js';
import type { TemplateSetting } from '../template/rendering.js';
import { Templates } from '../template/templates.js';
import { kindOf } from './kinds.js';

/** One of a mock's responses, ready to send. */
export interface Answer {
  name: string | undefined;
  weight: number;
  when: Condition | undefined;
  decide: Decide;
}

const SMALL_BODY = 64 * 1024;

/** A test may look at the call while it is being delayed, so a small body is read meanwhile. */
function readIfSmall({ request }: Exchange, limit: number): Promise<void> | undefined {
  const isSmall = Number(request.header('content-length')) <= Math.min(limit, SMALL_BODY);
  return isSmall && !request.header('content-encoding')
    ? request.body.load(limit).catch(() => {})
    : undefined;
}

function paced(
  { delay, throttle }: ResponseConfig,
  delivery: Delivery,
  call: Call,
  limit: number,
): Delivery {
  const wait = delay ? lengthOf(delay, call.random) : 0;
  return (exchange) => {
    exchange.bytesPerSecond = throttle;
    if (!wait) return delivery(exchange);
    const waited = Promise.all([exchange.wait(wait), readIfSmall(exchange, limit)]);
    return waited.then(([isWaiting]) => (isWaiting ? delivery(exchange) : undefined));
  };
}

type Setting = Surroundings & { templating: TemplateSetting };

/** A part is plain content in any dialect, and is rendered unless its whole is not. */
export const composer =
  (setting: Setting, whole: ResponseConfig = {}): KindSetting['compose'] =>
  async (part, place) => {
    const value = whole.templated === false ? { templated: false, ...part } : part;
    return (await compileAnswer({ value, place }, { ...setting, dialect: undefined })).decide;
  };

export async function compileAnswer(
  { value: response, place }: Located<ResponseConfig>,
  mock: Setting,
  kind: Kind = kindOf(response, mock.dialect),
): Promise<Answer> {
  const { code, seed, weight = 1 } = response;
  const { templating, limits } = mock;
  const seeded = templating.seeded || seed !== undefined;
  const templates = new Templates({ ...templating, seeded }, response.templated ?? true);
  const changesFor = await templates.headers(response.headers, place.at('headers'));
  const respond = await kind({
    ...mock,
    response,
    place,
    templates,
    compose: composer({ ...mock, templating: templates.setting }, response),
  });

  let own: Overlay | undefined;
  const prepare = (given: Call): Soon<Delivery> => {
    const call = seed === undefined ? given : { ...given, random: seededRandom(seed) };
    const changes = changesFor(call);
    if (own?.changes !== changes) own = { code: call.code ?? code, changes };
    const decided = respond(call, own);
    if (!response.delay && !response.throttle) return decided;
    return andThen(decided, (delivery) => paced(response, delivery, given, limits.requestBody));
  };
  const decide: Decide = templates.needsBody
    ? (call) => withBody(call, limits.requestBody, prepare)
    : prepare;
  const when = await compileWhen(response.when, spotAt(place, templates.setting));
  return {
    name: response.name,
    weight,
    when: response.websocket ? allOf(isWebSocket, when) : when,
    decide: await withStateChanges(response.state, place.at('state'), mock, decide),
  };
}
