import type { Foreign, Importer } from '../../config/format.js';
import { freeName } from '../../config/free-name.js';
import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { Losses } from '../translation/losses.js';
import { child, type Part } from '../translation/part.js';
import { withEnvironment } from './environment.js';
import { grpcService } from './grpc.js';
import { extend, importedRoutes } from './imports.js';
import { mqttService } from './mqtt.js';
import { ranked } from './ranking.js';
import { isOff, listAt, type Reading, type Service, textAt } from './reading.js';
import { endpointRoute, type Route, routesFrom, typeOf } from './routes.js';
import { serverFrom } from './server.js';
import { withSpelling } from './spelling.js';
import { Tables } from './tables.js';

const KEYS = [
  '$schema',
  'version',
  'name',
  'description',
  'kind',
  'metadata',
  'serverConfig',
  'mocks',
  'websocketEndpoints',
  'statefulResources',
  'tables',
  'imports',
  'extend',
  'customOperations',
];

const SERVICES = {
  grpc: { usualPort: '50051', translate: grpcService },
  mqtt: { usualPort: '1883', translate: mqttService },
};

const blocksOf = (root: Part, type: string): Part[] =>
  listAt(root, 'mocks')
    .filter((mock) => typeOf(mock) === type && !isOff(mock, 'enabled'))
    .map((mock) => child(mock, type));

function servicesFrom(root: Part, protocol: keyof typeof SERVICES, reading: Reading): Service[] {
  const { usualPort, translate } = SERVICES[protocol];
  const byPort = new Map<string, [Part, ...Part[]]>();
  for (const block of blocksOf(root, protocol)) {
    const port = textAt(block, 'port') ?? usualPort;
    if (byPort.has(port)) byPort.get(port)?.push(block);
    else byPort.set(port, [block]);
  }
  return [...byPort].map(([port, blocks]) => translate(blocks, port, { ...reading, protocol }));
}

function noteHidden(routes: Route[], { losses }: Reading): void {
  const taken = new Set<string>();
  for (const { endpoint, value, place } of routes) {
    if (!endpoint || value.enabled === false) continue;
    if (taken.has(endpoint))
      losses.note(place, `an earlier mock serves ${endpoint}, so this one never does. Merge them.`);
    taken.add(endpoint);
  }
}

async function allRoutes(root: Part, foreign: Foreign, reading: Reading): Promise<Route[]> {
  const routes: Route[] = [];
  for (const mock of listAt(root, 'mocks')) routes.push(...(await routesFrom(mock, reading)));
  for (const one of listAt(root, 'websocketEndpoints'))
    routes.push(...(await endpointRoute(one, one, 'websocket', reading)));
  noteHidden(routes, reading);
  for (const entry of listAt(root, 'imports'))
    routes.push(...(await importedRoutes(entry, foreign, reading)));
  extend(routes, listAt(root, 'extend'), reading);
  const ids = new Set<string>();
  for (const { value } of routes) {
    if (typeof value.id !== 'string') continue;
    value.id = freeName(value.id, (one) => ids.has(one));
    ids.add(String(value.id));
  }
  return routes;
}

/** Nothing for a route that a table now serves. */
function mocksOf(route: Route, tables: Tables, { losses }: Reading): Located<JsonMap>[] {
  const { value, place, binding } = route;
  const answer = losses.answering(() => {
    if (!binding) return route.answer();
    tables.bind(route, binding);
    return {};
  });
  return Object.keys(answer).length > 0 ? [{ value: { ...value, ...answer }, place }] : [];
}

export const importMockd: Importer = async (foreign) => {
  const losses = new Losses();
  const reading = { losses, locate: foreign.locate, watched: foreign.watched };
  const spelt = { value: withSpelling(foreign), place: foreign.place };
  const root = { ...spelt, value: withEnvironment(spelt, losses) };
  losses.noteOthers(root, KEYS);

  const tables = new Tables(
    [...listAt(root, 'statefulResources'), ...listAt(root, 'tables')],
    reading,
  );
  const { resources } = tables;
  const routes = ranked(await allRoutes(root, foreign, reading), resources);
  const mocks = routes.flatMap((route) => mocksOf(route, tables, reading));
  tables.noteUnused();

  const server = child(root, 'serverConfig');
  const brokers = blocksOf(root, 'mqtt').map((block) => child(block, 'tls'));
  const { mappings, settings } = serverFrom(server, brokers, reading);
  const [mapping = {}, ...further] = mappings;
  const { place } = server;
  const others = [
    ...further.map((value) => ({ value, place, mocks, resources })),
    ...servicesFrom(root, 'grpc', reading),
    ...servicesFrom(root, 'mqtt', reading),
  ];
  losses.report();
  return {
    mocks,
    resources,
    mapping: { value: mapping, place },
    settings: { value: settings, place },
    others,
  };
};
