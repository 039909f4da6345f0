import { isMap } from '../config/json.js';
import { isFormType, isYamlType } from '../http/bodies/formats.js';
import { graphqlOf } from '../http/bodies/graphql.js';
import type { HeaderList } from '../http/headers.js';
import type { MockRequest } from '../http/request.js';
import type { BodyView, Pairs, RequestFacts } from './protocol.js';

function pairsOf(headers: HeaderList): Pairs {
  const pairs: Pairs = [];
  for (let at = 0; at < headers.length; at += 2) {
    const name = headers[at] as string;
    if (name === ':authority') pairs.push(['host', headers[at + 1] as string]);
    else if (!name.startsWith(':')) pairs.push([name, headers[at + 1] as string]);
  }
  return pairs;
}

export const factsOf = (request: MockRequest): RequestFacts => ({
  method: request.method,
  url: request.origin + request.path,
  path: request.path,
  host: request.hostname,
  queryString: request.search.slice(1),
  pathParams: request.params,
  headers: pairsOf(request.headers),
  cookies: [...request.cookies].flatMap(([name, all]) => all.map((one): Pairs[0] => [name, one])),
  query: request.search ? [...request.query] : [],
});

/** The loaded body in one format. A form is always a map; the others may be nothing. */
export function viewOf(request: MockRequest, view: BodyView): unknown {
  const { body } = request;
  const type = request.header('content-type');
  if (view === 'context') return request.context;
  if (view === 'form') return isFormType(type) && isMap(body.value) ? body.value : {};
  if (view === 'yaml') return isYamlType(type) && body.value !== body.text ? body.value : undefined;
  const asked = graphqlOf(request);
  if (!asked) return undefined;
  const { operation, ...rest } = asked;
  return { operationName: operation, ...rest };
}
