import { randomBytes } from 'node:crypto';
import type { JsonMap } from '../../config/json.js';
import { ConfigError } from '../../config/problems.js';
import { messageOf } from '../../config/user-error.js';
import { RuleError } from '../../importers/beeceptor/conditions.js';
import { fromV1, type Rule, type RuleV1 } from '../../importers/beeceptor/rules.js';
import { ruleList, ruleV1, ruleV2 } from '../../importers/beeceptor/schemas.js';
import { translate } from '../../importers/beeceptor/translate.js';
import type { Desk } from '../../mocks/desk.js';
import type { RuntimeMock } from '../../mocks/runtime-mock.js';
import { type AdminCall, type Route, route } from '../route.js';
import { bodyFitting, CodedError, wrongAt } from './coded-errors.js';

const MAX_RULES = 500;
const BROKEN_TEMPLATE = 561;

/** What differs between the two generations of the API. */
interface Generation {
  version: string;
  schema: object;
  created: number;
  /** The rule as it is kept and shown. */
  filled(written: JsonMap): JsonMap;
  read(written: JsonMap): Rule;
  /** Where a part of a rule of the second generation is in this one's. */
  pointerOf(pointer: string): string;
  /** The body for one rule. */
  one(rule: JsonMap, isRead: boolean): unknown;
}

const V1: Generation = {
  version: 'v1',
  schema: ruleV1,
  created: 200,
  filled: (written) => ({ enabled: true, mock: true, delay: 0, ...written }),
  read: (written) => fromV1(written as unknown as RuleV1),
  pointerOf: (pointer) =>
    pointer.startsWith('/conditions')
      ? '/match'
      : pointer.includes('responses')
        ? '/sendRandom'
        : '/send',
  one: (rule, isRead) => ({ data: isRead ? [rule] : rule }),
};

const V2: Generation = {
  version: 'v2',
  schema: ruleV2,
  created: 201,
  filled: (written) => ({ enabled: true, ...written }),
  read: (written) => written as unknown as Rule,
  pointerOf: (pointer) => pointer,
  one: (rule) => rule,
};

export function endpointOf({ control, scope, params }: AdminCall): Desk {
  try {
    return control.desk(scope, params.mapping);
  } catch (error) {
    throw new CodedError(404, 'no_endpoint_found', messageOf(error));
  }
}

/** In the order in which they are tried. */
const rulesOf = (desk: Desk): RuntimeMock[] =>
  [...desk.overrides.added.values()].filter((one) => one.original);

/** A switch that was flipped by way of /mocks shows here too. */
const shown = (desk: Desk, { id, original }: RuntimeMock): JsonMap => ({
  ...original,
  enabled: desk.overrides.switchesOf(id).enabled ?? original?.enabled,
});

function ruleOf(call: AdminCall, desk: Desk): RuntimeMock {
  const rule = rulesOf(desk).find(({ id }) => id === call.params.id);
  if (!rule) throw new CodedError(404, 'no_rule_found', 'Rule not found with given id');
  return rule;
}

/** A template that does not compile is taken, and answers 561. Any other mistake is refused. */
const isInTemplate = ({ field = '' }: { field?: string }): boolean =>
  /(?:^|\.)template$|\.headers\./.test(field);

interface Standing {
  id: string;
  priority: number;
}

async function compiled(
  call: AdminCall,
  generation: Generation,
  written: JsonMap,
  { id, priority }: Standing,
  base = '',
): Promise<RuntimeMock> {
  const { control, scope } = call;
  const desk = endpointOf(call);
  const forwards = control
    .mappings(scope)
    .some(({ name, mode }) => name === desk.baseline.name && mode === 'fallback');
  try {
    const { mock, resource } = translate(generation.read(written), forwards);
    const draft = desk.draft(
      { ...mock, id, priority },
      { name: 'rule', folder: control.folder, confinedTo: control.folder },
    );
    const rule = {
      ...draft,
      resource,
      failureCode: BROKEN_TEMPLATE,
      original: { ...generation.filled(written), id },
    };
    await desk.check(rule).catch((error) => {
      if (!(error instanceof ConfigError && error.problems.every(isInTemplate))) throw error;
    });
    return rule;
  } catch (error) {
    if (error instanceof RuleError)
      throw wrongAt('bad_request', base + generation.pointerOf(error.pointer), error.message);
    const [problem] = error instanceof ConfigError ? error.problems : [];
    if (!problem) throw error;
    const pointer = /^(?:path|when|soap)/.test(problem.field ?? '') ? '/conditions' : '/action';
    throw wrongAt('bad_request', base + generation.pointerOf(pointer), problem.message);
  }
}

/** The first rule wins, so each has a lower priority than those before it. */
const standingAfter = (priority: number): Standing => ({
  id: randomBytes(6).toString('hex').slice(1),
  priority: priority - 1,
});

function removeAll(desk: Desk, rules: RuntimeMock[]): { json: unknown } {
  for (const { id } of rules) desk.remove(id);
  return { json: { data: { rulesDeleted: rules.length } } };
}

const listing = (desk: Desk): { json: unknown } => ({
  json: { data: rulesOf(desk).map((rule) => shown(desk, rule)) },
});

function routesOf(generation: Generation): Route[] {
  const path = `/api/${generation.version}/endpoints/{mapping}/rules`;
  const save = async (call: AdminCall, desk: Desk, standing: Standing): Promise<unknown> => {
    const rule = await compiled(
      call,
      generation,
      await bodyFitting(call, generation.schema, 'bad_request'),
      standing,
    );
    desk.put(rule);
    return generation.one(shown(desk, rule), false);
  };
  return [
    route('GET', path, (call) => listing(endpointOf(call))),
    route('POST', path, async (call) => {
      const [desk, rules] = [endpointOf(call), rulesOf(endpointOf(call))];
      if (rules.length >= MAX_RULES)
        throw new CodedError(
          400,
          'bad_request',
          `An endpoint takes ${MAX_RULES} rules at most. Delete some.`,
        );
      return {
        code: generation.created,
        json: await save(call, desk, standingAfter(Number(rules.at(-1)?.written.priority ?? 0))),
      };
    }),
    route('DELETE', path, (call) => removeAll(endpointOf(call), rulesOf(endpointOf(call)))),
    route('GET', `${path}/{id}`, (call) => ({
      json: generation.one(shown(endpointOf(call), ruleOf(call, endpointOf(call))), true),
    })),
    route('PUT', `${path}/{id}`, async (call) => {
      const { id, written } = ruleOf(call, endpointOf(call));
      return {
        json: await save(call, endpointOf(call), { id, priority: Number(written.priority) }),
      };
    }),
    route('DELETE', `${path}/{id}`, (call) =>
      removeAll(endpointOf(call), [ruleOf(call, endpointOf(call))]),
    ),
  ];
}

export const ruleRoutes: Route[] = [
  ...routesOf(V1),
  ...routesOf(V2),
  route('PUT', '/api/v2/endpoints/{mapping}/rules', async (call) => {
    const desk = endpointOf(call);
    const { rules } = await bodyFitting<{ rules: JsonMap[] }>(call, ruleList, 'bad_request');
    const all: RuntimeMock[] = [];
    for (const [at, one] of rules.entries())
      all.push(await compiled(call, V2, one, standingAfter(-at), `/rules/${at}`));
    removeAll(desk, rulesOf(desk));
    for (const rule of all) desk.put(rule);
    return listing(desk);
  }),
];
