import type { Foreign, Imported, Importer } from '../../config/format.js';
import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { Losses } from '../translation/losses.js';
import { child, fieldsOf, isGiven, oneOrMoreOf } from '../translation/part.js';
import { isEdn, readEdn } from './edn.js';
import { endpointOf } from './endpoint.js';
import { mockedOperations } from './operations.js';
import { routeOf } from './route.js';
import { socketOf } from './websocket.js';

const FROM = 'http://localhost:8000';

async function importEntries(document: Foreign): Promise<Imported> {
  const losses = new Losses();
  const hosts = new Set<string>();
  const mocks: Located<JsonMap>[] = [];
  if (document.options['mocks-file'])
    losses.note(document.place, 'a file of mocks goes with an OpenAPI document, and is not read.');
  for (const entry of oneOrMoreOf(document)) {
    losses.noteOthers(entry, ['endpoint', 'websocket', 'router-name']);
    const [endpoint, socket] = [child(entry, 'endpoint'), child(entry, 'websocket')];
    const parts = [endpoint, socket].filter(isGiven);
    if (parts.length === 0)
      losses.note(entry.place, 'this holds no "endpoint" or "websocket", and so is left out.');
    for (const part of parts) {
      const route = routeOf(part, hosts, losses);
      if (!route) continue;
      const value =
        part === endpoint
          ? await endpointOf(part, route, { document, losses })
          : { ...route, ...losses.answering(() => socketOf(part, losses)) };
      mocks.push({ value, place: part.place });
    }
  }
  losses.report();
  const value = { from: FROM, ...(hosts.size > 0 && { hosts: [...hosts] }) };
  return { mocks, mapping: { value, place: document.place } };
}

/** A list of endpoints in YAML or EDN, or an OpenAPI document with a file of mocks. */
export const importMoclojer: Importer = async (given) => {
  const read = isEdn(given.file) ? readEdn(given.file, given.place.problems) : given;
  if (!read) return { mocks: [] };
  const document = { ...given, ...read };
  const fields = fieldsOf(document);
  if (!('openapi' in fields || 'swagger' in fields)) return importEntries(document);
  const mapping = { value: { from: FROM }, place: document.place };
  return { mocks: await mockedOperations(document), mapping };
};
