import { formatSize } from '../../config/size.js';
import { didYouMean } from '../../config/suggest.js';
import { randomFor } from '../../fake/random.js';
import type { Exchange } from '../../http/exchange.js';
import type { Memory } from '../../http/memory.js';
import type { Outcome } from '../../http/outcome.js';
import { andThen, rethrowing, type Soon } from '../../http/soon.js';
import { nearMisses } from '../../mocks/misses.js';
import { failureOf, type Mock } from '../../mocks/mock.js';
import type { Scope } from '../../mocks/scopes.js';
import { type Baseline, type MockTable, scenariosOf, select } from '../../mocks/table.js';
import type { Delivery } from '../../responses/kind.js';
import type { Call } from '../../state/call.js';
import { peekAt, type ServerSetting, scenarioOf, scopeOf } from '../setting.js';
import type { Step } from '../step.js';

/** One request at the mocks. */
interface Visit {
  exchange: Exchange;
  setting: ServerSetting;
  scope: Scope;
  /** The scope's, as it was when the request came. */
  memory: Memory;
  table: MockTable;
  scenario: string | undefined;
  random: Call['random'];
  /** The one that was chosen last. */
  mock: Mock | undefined;
  isCounted: boolean;
}

const answered = (): boolean => true;

/** Made apart from any request, so that the journal can keep it. */
const missesIn =
  (table: MockTable, scenario: string | undefined, setting: ServerSetting): Outcome['nearMisses'] =>
  (request) =>
    nearMisses(table, peekAt(request, setting), scenario);

async function loadBody({ exchange, setting: { limits } }: Visit): Promise<void> {
  const { body } = exchange.request;
  await body.load(limits.requestBody);
  if (body.status === 'too-deep') exchange.note('the body nests too deep for any filter to match');
  if (body.status !== 'too-large') return;
  const fault = `the body is over ${formatSize(limits.requestBody)}, so no filter on it matches.`;
  exchange.note(`${fault} Raise "limits.request-body"`);
}

function decide(visit: Visit, call: Call): Soon<Delivery | undefined> {
  const { exchange, table, scenario, setting } = visit;
  const mock = select(table, call, scenario);
  if (mock === 'unread') return loadBody(visit).then(() => decide(visit, call));
  visit.mock = mock;
  exchange.mockId = mock?.id;
  exchange.nearMisses = mock ? undefined : missesIn(table, scenario, setting);
  return mock?.decide(call);
}

/** Before anything is sent, so that a client that has its answer finds it counted. */
function count(visit: Visit): void {
  const { mock, scope, exchange } = visit;
  if (mock && !visit.isCounted && !visit.memory.reset.hasCome)
    scope.in(exchange.mapping ?? '').tallies.count(mock.id);
  visit.isCounted = true;
}

/** Chooses a mock and decides its answer in one transaction, and then sends that. */
function answer(visit: Visit): Soon<boolean> {
  const { exchange, setting, scope, memory, random } = visit;
  const { request } = exchange;
  let runs = 0;
  const decided = setting.runtime.store.transact<Delivery | 'unread' | undefined>(
    setting.stateRules,
    scope.name,
    (state) => {
      // A second run holds up all other writers, so it must never wait for a slow client.
      if (++runs > 1 && request.body.status === 'unread') return 'unread';
      return andThen(decide(visit, { request, state, memory, exchange, random }), (delivery) => {
        if (memory.reset.hasCome) state.abandon();
        return delivery;
      });
    },
  );
  return andThen(decided, (delivery) => {
    if (delivery === 'unread')
      return request.body.load(setting.limits.requestBody).then(() => answer(visit));
    if (!delivery) return false;
    count(visit);
    exchange.servedBy = 'mock';
    return andThen(delivery(exchange), answered);
  });
}

const answerOrFail = rethrowing(answer, (error, visit) => {
  count(visit);
  return visit.mock ? failureOf(visit.mock, error) : error;
});

/** A misspelt scenario would otherwise do nothing, in silence. */
function checkScenario({ exchange, table, scenario }: Visit): void {
  if (!scenario || scenario !== exchange.request.header('x-mockover-scenario')) return;
  const known = scenariosOf(table);
  if (known.size === 0 || known.has(scenario)) return;
  const remedy = didYouMean(scenario, known, `It has ${[...known].join(', ')}.`);
  exchange.note(`this mapping has no scenario "${scenario}". ${remedy}`);
}

export function answerFromMocks(baseline: Baseline, setting: ServerSetting): Step {
  const random = randomFor(setting.config.seed, 'filters');
  return (exchange) => {
    const scope = scopeOf(exchange.request, setting);
    return andThen(scope.in(baseline.name).overrides.tableOver(baseline), (table) => {
      const scenario = scenarioOf(exchange.request, setting);
      const visit = {
        exchange,
        setting,
        scope,
        memory: scope.memory,
        table,
        scenario,
        random,
        mock: undefined,
        isCounted: false,
      };
      checkScenario(visit);
      return answerOrFail(visit);
    });
  };
}
