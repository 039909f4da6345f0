import { formatSize } from '../../config/size.js';
import { didYouMean } from '../../config/suggest.js';
import { randomFor } from '../../fake/random.js';
import type { Exchange } from '../../http/exchange.js';
import { nearMisses } from '../../mocks/misses.js';
import type { MockTable } from '../../mocks/table.js';
import { type ServerSetting, scenarioOf } from '../setting.js';
import type { Step } from '../step.js';

const answered = (): boolean => true;

export function answerFromMocks(table: MockTable, setting: ServerSetting): Step {
  const limit = setting.limits.requestBody;
  const random = randomFor(setting.config.seed, 'filters');
  const scenarios = new Set(table.mocks.flatMap((mock) => mock.scenario ?? []));

  const withBody = async (exchange: Exchange): Promise<boolean> => {
    const { body } = exchange.request;
    await body.load(limit);
    if (body.status === 'too-large') {
      const remedy = 'Raise "limits.request-body"';
      exchange.note(`the body is over ${formatSize(limit)}, so no filter on it matches. ${remedy}`);
    }
    return step(exchange);
  };

  const step: Step = (exchange) => {
    const { request } = exchange;
    const scenario = scenarios.size > 0 ? scenarioOf(request, setting) : undefined;
    if (scenario && scenario !== setting.config.scenario && !scenarios.has(scenario)) {
      const remedy = didYouMean(scenario, scenarios, `It has ${[...scenarios].join(', ')}.`);
      exchange.note(`this mapping has no scenario "${scenario}". ${remedy}`);
    }
    const call = { request, random };
    const mock = table.select(call, scenario);
    if (mock === 'unread') return withBody(exchange);
    if (mock) return mock.serve(exchange, call)?.then(answered) ?? true;
    exchange.nearMisses = () => nearMisses(table, call, scenario);
    return false;
  };
  return step;
}
