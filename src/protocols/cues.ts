import type { DelayRange } from '../config/duration.js';
import type { Place } from '../config/place.js';
import { CONTENT_KEYS } from '../config/schema/content.js';
import type { MessageConfig, Pacing } from '../config/schema/message.js';
import type { MockConfig } from '../config/schema/mock.js';
import type { Soon } from '../http/soon.js';
import type { Condition, Spot } from '../matching/condition.js';
import { compileConditions } from '../matching/conditions.js';
import type { Delivery } from '../responses/kind.js';
import { spotAt } from '../responses/templated-filters.js';
import type { Call } from '../state/call.js';
import type { Stage } from './stage.js';

/** One message, ready to be made. `Config` has the further keys of its protocol. */
export interface Cue<Config = MessageConfig> {
  config: Config;
  /** Changes the state and renders. Gives nothing if its `when` does not hold. */
  decide(call: Call): Soon<Delivery | undefined>;
}

/** Messages that are sent by the clock. */
export interface Feed<Config = MessageConfig> {
  cues: Cue<Config>[];
  rounds: number;
  /** The wait before a message, by its place in the stream and whether it is the first to go. */
  delayOf(index: number, isFirst: boolean): DelayRange | undefined;
}

export const spotOf = (place: Place, { templates }: Stage): Spot =>
  spotAt(place, templates.setting);

/** A mock's own filters, for a message. `more` are those of its protocol. */
export async function compileTest(
  filters: Pick<MockConfig, 'body' | 'when'>,
  place: Place,
  stage: Stage,
  more: Condition[] = [],
): Promise<(call: Call) => boolean> {
  const { body, when } = filters;
  const conditions = [
    ...more,
    ...(await compileConditions({ body, when }, '', spotOf(place, stage))),
  ];
  stage.templates.needsBody ||= conditions.some(({ needsBody }) => needsBody);
  return (call) => conditions.every((one) => one.test(call));
}

export const hasContent = (config: MessageConfig): boolean =>
  CONTENT_KEYS.some((key) => config[key] !== undefined);

export async function compileCue<Config extends MessageConfig>(
  config: Config,
  place: Place,
  stage: Stage,
): Promise<Cue<Config>> {
  const keys = [...CONTENT_KEYS, 'state', 'seed', 'templated'] as const;
  const given = keys.filter((key) => config[key] !== undefined);
  const decide = await stage.compose(
    Object.fromEntries(given.map((key) => [key, config[key]])),
    place,
  );
  if (config.when === undefined) return { config, decide };
  const holds = await compileTest({ when: config.when }, place, stage);
  return { config, decide: (call) => (holds(call) ? decide(call) : undefined) };
}

/** `place` is that of the list. */
export async function compileCues<Config extends MessageConfig>(
  configs: Config[] | undefined,
  place: Place,
  stage: Stage,
): Promise<Cue<Config>[]> {
  const cues: Cue<Config>[] = [];
  for (const [at, one] of (configs ?? []).entries())
    cues.push(await compileCue(one, place.at(at), stage));
  return cues;
}

const ONE_SECOND = { min: 1000, max: 1000 };

export function feedOf<Config extends MessageConfig>(
  cues: Cue<Config>[],
  { interval, repeat: rounds = 1, 'initial-delay': initial }: Pacing,
): Feed<Config> {
  const isPaced = rounds < Infinity || cues.some(({ config }) => config.delay);
  const between = interval ?? (isPaced ? undefined : ONE_SECOND);
  return {
    cues,
    rounds: cues.length > 0 ? rounds : 0,
    delayOf: (index, isFirst) =>
      cues[index % cues.length]?.config.delay ?? (isFirst ? initial : between),
  };
}
