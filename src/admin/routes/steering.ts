import * as z from 'zod';
import { packageVersion } from '../../config/built-file.js';
import { asText, isMap } from '../../config/json.js';
import { headers, method } from '../../config/schema/http.js';
import { mode } from '../../config/schema/mapping.js';
import { section } from '../../config/schema/structures.js';
import { data, name, nonEmpty } from '../../config/schema/values.js';
import { didYouMean } from '../../config/suggest.js';
import { checked } from '../../config/validate.js';
import { headerChanges } from '../../http/headers.js';
import { scenariosOf } from '../../mocks/table.js';
import {
  type AdminCall,
  inputOf,
  queryOf,
  type Reply,
  type Route,
  refuse,
  route,
} from '../route.js';
import type { ScenarioView, Status } from '../shapes.js';
import { deskOf } from './mocks.js';

async function scenarioView({ control, scope }: AdminCall): Promise<ScenarioView> {
  const tables = await Promise.all(
    control.mappings(scope).map((one) => control.desk(scope, one.name).table()),
  );
  const available = [...new Set(tables.flatMap((table) => [...scenariosOf(table)]))].sort();
  return { scenario: control.scenario(scope) ?? null, available };
}

const scenarioInput = section(
  'the body',
  { scenario: name.optional() },
  { name: 'Use "scenario".' },
);

async function setScenario(call: AdminCall): Promise<Reply> {
  const input = inputOf(call, 'body');
  const { scenario = null } = checked(scenarioInput, input);
  if (!(isMap(input.value) && 'scenario' in input.value))
    refuse(input.source, 'scenario', '"scenario" is missing. It must be a name, or null for none.');
  const { available } = await scenarioView(call);
  if (scenario !== null && !available.includes(scenario)) {
    const listed =
      available.length > 0
        ? `Use ${available.join(', ')}, or null.`
        : 'Give a mock that "scenario".';
    refuse(
      input.source,
      'scenario',
      `no mock has the scenario "${scenario}". ${didYouMean(scenario, available, listed)}`,
    );
  }
  call.scope.scenario = scenario;
  call.scope.revision++;
  return { json: { scenario, available } };
}

function setMode(call: AdminCall): Reply {
  const { control, scope, params } = call;
  const mapping = control.desk(scope, params.name).baseline.name;
  const view = (): unknown => control.mappings(scope).find((one) => one.name === mapping);
  const input = inputOf(call, 'body');
  const wanted = checked(section('the body', { mode }), input);
  if (
    wanted.mode === 'fallback' &&
    control.mappings(scope).some((one) => one.name === mapping && !one.to)
  ) {
    refuse(
      input.source,
      'mode',
      'fallback mode needs an upstream. Give the mapping a "to" in the config.',
    );
  }
  scope.in(mapping).mode = wanted.mode;
  scope.revision++;
  return { json: view() };
}

const question = section(
  'the request',
  {
    method: method.optional(),
    url: nonEmpty('a path or a URL'),
    headers: headers.optional(),
    body: data.optional(),
  },
  { path: 'Use "url", which may be a bare path.' },
);

async function explain(call: AdminCall): Promise<Reply> {
  const asked = checked(question, inputOf(call, 'request'));
  const inScope = call.scope.name ? ['X-Mockover-Scope', call.scope.name] : [];
  const request = {
    method: asked.method ?? 'GET',
    url: asked.url,
    headers: [...headerChanges(asked.headers).lines, ...inScope],
    body: Buffer.from(asText(asked.body ?? '')),
  };
  return { json: await call.control.explain(request, deskOf(call).baseline.name) };
}

async function reset(call: AdminCall): Promise<Reply> {
  const { control, scope } = call;
  const asked = section('a reset', { only: z.literal('state', { error: 'state' }).optional() });
  const only = checked(asked, queryOf(call)).only ?? checked(asked, inputOf(call, 'body')).only;
  // The state goes first, so that nothing is changed if its store is down.
  await control.transact(scope, (state) => state.reset());
  if (!only) await control.reset(scope);
  scope.revision++;
  return { json: { message: `${only ? 'The state' : 'Everything'} is as the config has it.` } };
}

export const steeringRoutes: Route[] = [
  route('GET', '/status', ({ control }) => ({
    json: {
      version: packageVersion(),
      ...control.problems,
      scopes: control.scopes.names,
    } satisfies Status,
  })),
  route('GET', '/scenario', async (call) => ({ json: await scenarioView(call) })),
  route('PUT', '/scenario', setScenario),
  route('GET', '/mappings', ({ control, scope }) => ({ json: control.mappings(scope) })),
  route('PATCH', '/mappings/{name}', setMode),
  route('POST', '/explain', explain),
  route('POST', '/reset', reset),
];
