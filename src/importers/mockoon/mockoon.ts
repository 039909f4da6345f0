import type { Importer } from '../../config/format.js';
import { isMap, type JsonMap } from '../../config/json.js';
import { Losses } from '../translation/losses.js';
import { child, isGiven, oneOrMoreOf, type Part } from '../translation/part.js';
import { Buckets } from './buckets.js';
import { type Environment, millisecondsAt, textAt } from './environment.js';
import { Filling } from './filling.js';
import { ENVIRONMENT_KEYS } from './keys.js';
import { mocksOf } from './routes.js';
import { mappingOf, tlsOf } from './server.js';

/** One environment, a list of them, or an export that wraps them. */
function environmentsIn(document: Part, losses: Losses): Part[] {
  const isExport = !isGiven(child(document, 'routes')) && isGiven(child(document, 'data'));
  return oneOrMoreOf(isExport ? child(document, 'data') : document).flatMap((entry) => {
    const found = isGiven(child(entry, 'item')) ? child(entry, 'item') : entry;
    if (isMap(found.value) && Array.isArray(found.value.routes)) return [found];
    losses.note(found.place, 'this is no environment, since it has no "routes". It is left out.');
    return [];
  });
}

export const importMockoon: Importer = (document) => {
  const losses = new Losses();
  const [ports, values, settings] = [new Set<number>(), {} as JsonMap, {} as JsonMap];
  const [first, ...others] = environmentsIn(document, losses).map((part, at) => {
    losses.noteOthers(part, ENVIRONMENT_KEYS);
    const environment: Environment = {
      part,
      document,
      losses,
      buckets: new Buckets(child(part, 'data'), at > 0 ? `environment ${at + 1}:` : ''),
      prefix: `/${textAt(part, 'endpointPrefix')}`.replace(/\/+/g, '/').replace(/\/$/, ''),
      latency: millisecondsAt(part, 'latency'),
    };
    const value = mappingOf(environment, ports);
    // A proxy's mapping has the latency, so that it holds for real answers too.
    if (value.delay) environment.latency = 0;
    const filling = new Filling(environment);
    Object.assign(values, filling.values);
    const tls = tlsOf(environment, settings.tls !== undefined);
    if (tls) settings.tls = tls;
    return { value, place: part.place, mocks: mocksOf(environment, filling) };
  });
  losses.report();
  if (!first) {
    document.place.error('this file holds no Mockoon environment. Save one from Mockoon.');
    return { mocks: [] };
  }
  const { mocks, ...mapping } = first;
  return {
    mocks,
    mapping,
    others,
    settings: { value: { ...settings, state: { values } }, place: first.place },
  };
};
