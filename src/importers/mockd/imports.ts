import type { Foreign } from '../../config/format.js';
import { isMap, type JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { readNamedData } from '../../config/read-file.js';
import { didYouMean } from '../../config/suggest.js';
import type { Part } from '../translation/part.js';
import { compact, pathsAt, type Reading, textAt } from './reading.js';
import type { Route } from './routes.js';

function routeFrom({ value, place }: Located<JsonMap>, alias: string | undefined): Route {
  const { id, description, method, path, queries, ...answer } = value;
  const prefix = alias ? `${alias}.` : '';
  const own = id === undefined ? undefined : prefix + id;
  return {
    value: compact({ id: own, description, method, path, queries }),
    place,
    names: [...(own ? [own] : []), `${prefix}${method} ${path}`, `${method} ${path}`],
    priority: 0,
    points: String(path).includes('{') ? 22 : 25,
    answer: () => answer,
  };
}

/** The operations of an entry of `imports`. */
export async function importedRoutes(
  entry: Part,
  foreign: Foreign,
  reading: Reading,
): Promise<Route[]> {
  const { losses, watched } = reading;
  losses.noteOthers(entry, ['path', 'url', 'as', 'format']);
  const [file] = pathsAt(entry, 'path', reading);
  if (!file) {
    losses.note(entry.place, 'a "url" is not fetched. Save the document, and name it in "path".');
    return [];
  }
  const place = entry.place.at('path');
  const document = readNamedData(file, place.excusing('Its operations are not mocked.'), watched);
  if (!document) return [];
  const { value } = document;
  if (!isMap(value) || !('openapi' in value || 'swagger' in value)) {
    losses.note(place, 'only OpenAPI documents are imported, so this one is left out.');
    return [];
  }
  const { importOpenApi } = await import('../openapi/openapi.js');
  // mockd puts a Swagger `basePath` in front of the paths, but not the path of a server.
  const options = 'openapi' in value ? { 'base-path': '/' } : {};
  const { mocks } = await importOpenApi({ ...foreign, ...document, file, options });
  return mocks.map((mock) => routeFrom(mock, textAt(entry, 'as')));
}

/** Binds the mock that each entry of `extend` names. */
export function extend(routes: Route[], entries: Part[], { losses }: Reading): void {
  for (const entry of entries) {
    const name = textAt(entry, 'mock') ?? '';
    const route = routes.find(({ names }) => names.includes(name));
    if (route) route.binding = entry;
    else {
      const remedy = didYouMean(
        name,
        routes.flatMap(({ names }) => names),
        '',
      );
      losses.note(entry.place.at('mock'), `there is no mock "${name}" to extend. ${remedy}`.trim());
    }
  }
}
