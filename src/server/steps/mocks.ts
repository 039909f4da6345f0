import { formatSize } from '../../config/size.js';
import { didYouMean } from '../../config/suggest.js';
import { randomFor } from '../../fake/random.js';
import type { Exchange } from '../../http/exchange.js';
import { andThen, rethrowing, type Soon } from '../../http/soon.js';
import { nearMisses } from '../../mocks/misses.js';
import { failureOf } from '../../mocks/mock.js';
import type { MockTable } from '../../mocks/table.js';
import type { Delivery } from '../../responses/kind.js';
import type { Call } from '../../state/call.js';
import { type ServerSetting, scenarioOf } from '../setting.js';
import type { Step } from '../step.js';

const answered = (): boolean => true;

/** Chooses a mock and decides its answer in one transaction, and then sends that. */
export function answerFromMocks(table: MockTable, setting: ServerSetting): Step {
  const { limits, stateRules, runtime } = setting;
  const random = randomFor(setting.config.seed, 'filters');
  const scenarios = new Set(table.mocks.flatMap((mock) => mock.scenario ?? []));

  const loadBody = async (exchange: Exchange): Promise<void> => {
    const { body } = exchange.request;
    await body.load(limits.requestBody);
    if (body.status !== 'too-large') return;
    const fault = `the body is over ${formatSize(limits.requestBody)}, so no filter on it matches.`;
    exchange.note(`${fault} Raise "limits.request-body"`);
  };

  const activeScenario = (exchange: Exchange): string | undefined => {
    const scenario = scenarios.size > 0 ? scenarioOf(exchange.request, setting) : undefined;
    if (scenario && scenario !== setting.config.scenario && !scenarios.has(scenario)) {
      const remedy = didYouMean(scenario, scenarios, `It has ${[...scenarios].join(', ')}.`);
      exchange.note(`this mapping has no scenario "${scenario}". ${remedy}`);
    }
    return scenario;
  };

  const decide = (exchange: Exchange, call: Call): Soon<Delivery | undefined> => {
    const scenario = activeScenario(exchange);
    const mock = table.select(call, scenario);
    if (mock === 'unread') return loadBody(exchange).then(() => decide(exchange, call));
    exchange.mockId = mock?.id;
    exchange.nearMisses = mock ? undefined : () => nearMisses(table, call, scenario);
    return mock?.decide(call);
  };

  const serve = (exchange: Exchange): Soon<boolean> => {
    const { request } = exchange;
    let runs = 0;
    const decided = runtime.store.transact<Delivery | 'unread' | undefined>(
      stateRules,
      request.scope,
      (state) => {
        // A second run holds up all other writers, so it must never wait for a slow client.
        if (++runs > 1 && request.body.status === 'unread') return 'unread';
        return decide(exchange, { request, state, exchange, random });
      },
    );
    return andThen(decided, (delivery) => {
      if (delivery === 'unread')
        return request.body.load(limits.requestBody).then(() => serve(exchange));
      if (!delivery) return false;
      exchange.servedBy = 'mock';
      return andThen(delivery(exchange), answered);
    });
  };
  return rethrowing(serve, (error, { mockId }) =>
    mockId === undefined ? error : failureOf(mockId, error),
  );
}
