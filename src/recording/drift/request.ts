import { encodePath } from '../../config/address.js';
import { asText, isMap, isStructure, stringifyJson } from '../../config/json.js';
import type { Filter } from '../../config/schema/filter.js';
import type { MockConfig } from '../../config/schema/mock.js';
import { entryOf } from '../../http/field-path.js';
import { applyChanges, type HeaderChanges, headerChanges } from '../../http/headers.js';
import type { ImaginedRequest } from '../../http/imagined-request.js';
import type { Mock } from '../../mocks/mock.js';

/** What the user has given for all mocks. */
export interface Given {
  methods: string[];
  params: Map<string, string>;
  headers: HeaderChanges;
}

/** Why a mock cannot be compared, with the remedy. */
export class Skip extends Error {}

const isLiteral = (value: unknown): boolean =>
  value !== undefined && value !== null && !stringifyJson(value).includes('{{');

/** A value that a filter names outright. */
function valueFor({ equals, 'one-of': oneOf }: Filter): string | undefined {
  const value = equals ?? oneOf?.[0];
  return isLiteral(value) ? asText(value) : undefined;
}

const driftOf = ({ drift }: MockConfig): Exclude<MockConfig['drift'], false | undefined> =>
  drift || {};

/** A mock for `/users/{id}` often has that `id` in its answer. */
function inAnswer({ response, responses = [] }: MockConfig, name: string): string | undefined {
  const bodies = [response, ...responses].map((one) => one?.json).filter(isMap);
  const value = bodies
    .map((json) => entryOf(json, name))
    .find((one) => isLiteral(one) && !isStructure(one));
  return value === undefined ? undefined : asText(value);
}

function pathOf({ pattern, source: { value } }: Mock, { params }: Given): string {
  if (pattern.kind === 'regex') throw new Skip('its path is a regular expression');
  const filled = (name: string, isRest = false): string => {
    const found = driftOf(value).params?.[name] ?? params.get(name) ?? inAnswer(value, name);
    if (found !== undefined) return isRest ? encodePath(found) : encodeURIComponent(found);
    throw new Skip(
      /^\w/.test(name)
        ? `it needs a value for {${name}}. Pass --param ${name}=VALUE`
        : 'its path has a wildcard',
    );
  };
  const segments = pattern.segments.map((parts) =>
    parts
      .map((part) => (typeof part === 'string' ? encodePath(part) : filled(part.name, part.rest)))
      .join(''),
  );
  // The real API may care about a last slash, though the mock does not.
  return `/${segments.join('/')}${segments.length > 0 && pattern.source.endsWith('/') ? '/' : ''}`;
}

function queryOf({ pattern, source: { value } }: Mock, { params }: Given): string {
  const query = new URLSearchParams((pattern as { query?: string }).query);
  for (const [name, filter] of Object.entries(value.queries ?? {})) {
    const found = driftOf(value).queries?.[name] ?? valueFor(filter) ?? params.get(name);
    if (found !== undefined) query.append(name, found);
    else if (filter.exists !== false && !filter.not)
      throw new Skip(`it needs a value for the query ${name}. Pass --param ${name}=VALUE`);
  }
  for (const [name, given] of Object.entries(driftOf(value).queries ?? {})) query.set(name, given);
  return query.size > 0 ? `?${query}` : '';
}

function headersOf(value: MockConfig, hasJson: boolean, given: Given): readonly string[] {
  const named = (filters: Record<string, Filter> = {}): [string, string][] =>
    Object.entries(filters).flatMap(([name, filter]) =>
      valueFor(filter) === undefined ? [] : [[name, valueFor(filter) as string]],
    );
  const cookies = named(value.cookies)
    .map((pair) => pair.join('='))
    .join('; ');
  const usual = [
    'Accept',
    'application/json, */*;q=0.8',
    ...(hasJson ? ['Content-Type', 'application/json'] : []),
    ...(cookies ? ['Cookie', cookies] : []),
  ];
  const filtered = headerChanges(
    Object.fromEntries(named(value.headers).map(([name, one]) => [name, [one]])),
  );
  return [filtered, headerChanges(driftOf(value).headers), given.headers].reduce(
    applyChanges,
    usual,
  );
}

function methodOf({ methods = ['GET'] }: Mock, given: Given): string {
  const method = ['GET', 'HEAD', ...given.methods].find((one) => methods.includes(one));
  if (method) return method;
  throw new Skip(`${methods[0]} may change real data. Pass --method ${methods[0]} to send it`);
}

/** The request that a mock stands for. Throws a `Skip` if there is no telling what that is. */
export function requestFor(
  mock: Mock,
  given: Given,
): Pick<ImaginedRequest, 'method' | 'url' | 'headers' | 'body'> {
  const { value } = mock.source;
  const method = methodOf(mock, given);
  const sent =
    driftOf(value).json ?? (isLiteral(value.body?.equals) ? value.body?.equals : undefined);
  if (sent === undefined && (value.body || value.graphql))
    throw new Skip('it needs a body. Give it "drift: {json: …}"');
  const body = Buffer.from(
    sent === undefined || method === 'GET' || method === 'HEAD' ? '' : asText(sent),
  );
  const headers = headersOf(value, body.length > 0 && isStructure(sent), given);
  return { method, url: pathOf(mock, given) + queryOf(mock, given), headers, body };
}
