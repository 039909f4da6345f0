import type { Place } from '../../config/place.js';
import type { EntryConfig, SoapConfig } from '../../config/schema/soap.js';
import { didYouMean, nearest } from '../../config/suggest.js';
import { compileFieldPath } from '../../http/field-path.js';
import { onBody, onPaths } from '../../matching/body-conditions.js';
import { below, type Condition } from '../../matching/condition.js';
import { compileWhen } from '../../matching/conditions.js';
import type { KindSetting } from '../../responses/kind.js';
import type { Call } from '../../state/call.js';
import { spotOf } from '../cues.js';
import { Refusal } from './fault.js';
import { compileReply, type MakeReply } from './reply.js';
import type { Asked } from './request.js';
import type { Wsdl } from './wsdl-files.js';
import { operationsIn, type Signs } from './wsdl-operations.js';

export interface Entry {
  config: EntryConfig;
  conditions: Condition[];
  reply: MakeReply;
}

/** One that only the WSDL has is here too, with no entries. */
export interface Operation extends Signs {
  name: string;
  entries: Entry[];
}

async function compileEntry(
  config: EntryConfig,
  place: Place,
  setting: KindSetting,
): Promise<Entry> {
  const spot = spotOf(place, setting);
  const onArgs = await onPaths(config.args, below(spot, 'args'), {
    kind: 'argument',
    compile: compileFieldPath,
    rootOf: ({ context }) => context.args,
  });
  const onXpath = await onBody({ xpath: config.xpath }, spot);
  const when = await compileWhen(config.when, spot);
  const conditions = [...onArgs, ...onXpath, ...(when ? [when] : [])];
  return { config, conditions, reply: await compileReply(config, place, setting) };
}

const listed = (names: string[]): string => names.join(', ') || 'none';

/** `place` is that of `soap`. */
export async function compileOperations(
  config: SoapConfig,
  wsdl: Wsdl | undefined,
  place: Place,
  setting: KindSetting,
): Promise<Operation[]> {
  const described = operationsIn(wsdl);
  const known = [...described.keys()];
  const operations = new Map<string, Operation>();
  for (const [name, signs] of described) operations.set(name, { ...signs, name, entries: [] });

  for (const [name, configs] of Object.entries(config.operations ?? {})) {
    const at = place.at('operations', name);
    if (wsdl?.isWhole && !described.has(name)) {
      const remedy = didYouMean(name, known, `It has ${listed(known)}.`);
      at.error(`the WSDL has no operation "${name}". ${remedy}`, 'key');
    }
    if (configs.length === 0) at.error(`"${name}" has no answer. Add one, or remove it.`, 'key');
    const entries: Entry[] = [];
    for (const [index, one] of configs.entries()) {
      entries.push(await compileEntry(one, at.at(index), setting));
    }
    const { actions = [], elements = [] } = described.get(name) ?? {};
    const own = configs.flatMap(({ action }) => action ?? []);
    operations.set(name, { name, entries, elements, actions: [...own, ...actions] });
  }
  return [...operations.values()];
}

const byElement = (operations: Operation[], element = ''): Operation | undefined =>
  operations.find(({ elements }) => elements.includes(element)) ??
  operations.find(({ name }) => name === element) ??
  operations.find(({ name }) => `${name}Request` === element);

function operationFor(operations: Operation[], { actions, element }: Asked): Operation {
  const byAction = operations.filter((one) => one.actions.some((own) => actions.includes(own)));
  // Some services give all their operations the same action.
  const found =
    byAction.length === 1
      ? byAction[0]
      : (byElement(byAction, element) ?? byElement(operations, element));
  if (found?.entries.length) return found;

  const names = operations.filter(({ entries }) => entries.length > 0).map(({ name }) => name);
  const those = `The mocked operations are: ${listed(names)}.`;
  if (found) throw new Refusal(`The operation ${found.name} is not mocked. ${those}`);
  const asked = [
    element ? `the element <${element}>` : 'an empty Body',
    ...actions.map((action) => `the action "${action}"`),
  ];
  const guess = element && nearest(element, names);
  const remedy = guess ? `Did you mean "${guess}"? ${those}` : those;
  throw new Refusal(`There is no operation for ${asked.join(' or ')}. ${remedy}`);
}

/** The entry that answers. Throws a `Refusal` if there is none. */
export function entryFor(operations: Operation[], asked: Asked, call: Call): Entry {
  const { name, entries } = operationFor(operations, asked);
  const isAsked = ({ config }: Entry): boolean => asked.actions.includes(config.action ?? '');
  // An action rules an entry out only where the request has that of another.
  const open = entries.some(isAsked)
    ? entries.filter((entry) => !entry.config.action || isAsked(entry))
    : entries;
  const unmet = ({ conditions }: Entry): Condition | undefined =>
    conditions.find((one) => !one.test(call));
  const found = open.find((entry) => !unmet(entry));
  if (found) return found;
  const reasons = open.map(
    (one) => `entry ${entries.indexOf(one) + 1} ${unmet(one)?.explain(call)}`,
  );
  throw new Refusal(`${name} has no answer for this request: ${reasons.join('; ')}.`);
}
