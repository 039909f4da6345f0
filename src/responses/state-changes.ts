import { toNumber } from '../config/equality.js';
import { brief } from '../config/json.js';
import type { Place } from '../config/place.js';
import type { StateChanges } from '../config/schema/state.js';
import type { Soon } from '../http/soon.js';
import { type Call, type Render, withBody } from '../state/call.js';
import { holding, increment, listOf, remove, setList, setValue } from '../state/operations.js';
import type { Transaction } from '../state/transaction.js';
import type { TemplateSetting } from '../template/rendering.js';
import { Templates } from '../template/templates.js';
import type { Limits } from './kind.js';

type Change = (state: Transaction, name: string, value: unknown, ttl: number | undefined) => void;

/** In the order in which they are made. */
const CHANGES = {
  increment(state, name, step, ttl) {
    const by = Number(toNumber(step));
    if (!Number.isFinite(by))
      throw new Error(`the step for the counter "${name}" is ${brief(step)}, and no number`);
    increment(state, holding(state, name, 'number'), by, ttl);
  },
  set: setValue,
  push: (state, name, entry, ttl) =>
    setList(state, holding(state, name, 'list'), [...listOf(state, name), entry], ttl),
} satisfies Record<string, Change>;

/** Makes a mock's changes to the state before its answer. Each sees those before it. */
export async function withStateChanges<Result>(
  config: StateChanges | undefined,
  place: Place,
  { templating, limits }: { templating: TemplateSetting; limits: Limits },
  decide: Render<Soon<Result>>,
): Promise<Render<Soon<Result>>> {
  if (!config) return decide;
  const templates = new Templates(templating);
  const steps: ((call: Call) => void)[] = [];
  for (const [at, written] of (config.delete ?? []).entries()) {
    const name = await templates.text(written, place.at('delete', at));
    steps.push((call) => remove(call.state, name(call)));
  }
  for (const [key, change] of Object.entries<Change>(CHANGES)) {
    for (const [written, given] of Object.entries(config[key as keyof typeof CHANGES] ?? {})) {
      const at = place.at(key, written);
      const [name, value] = [
        await templates.text(written, at.asKey()),
        await templates.data(given, at),
      ];
      steps.push((call) => change(call.state, name(call), value(call), config.ttl));
    }
  }
  const changing: Render<Soon<Result>> = (call) => {
    for (const step of steps) step(call);
    return decide(call);
  };
  return templates.needsBody ? (call) => withBody(call, limits.requestBody, changing) : changing;
}
