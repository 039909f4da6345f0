import { asText } from '../config/json.js';
import type { Place } from '../config/place.js';
import type { Filter } from '../config/schema/filter.js';
import type { MockConfig } from '../config/schema/mock.js';
import { isSecretName } from '../config/validate.js';
import { mediaType } from '../http/headers.js';
import type { MockRequest } from '../http/request.js';
import { compileFieldPath } from './field-path.js';
import { brief, compileFilter, type FilterOptions, isStructure } from './filter.js';

/** One thing that a mock asks of a request, beyond its method and path. */
export interface Condition {
  /** The body must be loaded before `test` is called. */
  needsBody: boolean;
  test(request: MockRequest): boolean;
  /** Why a request fails, as in `wants query expand=roles, and the request has none`. */
  explain(request: MockRequest): string;
}

type Values = (request: MockRequest) => readonly unknown[];

function filtered(
  subject: string,
  valuesOf: Values,
  filter: Filter,
  options: FilterOptions & { needsBody?: boolean },
): Condition {
  const { test, describe } = compileFilter(filter, options);
  const found = (values: readonly unknown[]): string => {
    if (values.length === 0) return 'none';
    return options.secret ? 'another value' : values.map((one) => `"${brief(one)}"`).join(', ');
  };
  return {
    needsBody: options.needsBody ?? false,
    test: (request) => test(valuesOf(request)),
    explain: (request) =>
      `wants ${describe(subject)}, and the request has ${found(valuesOf(request))}`,
  };
}

/** `application/json` also means `application/json; charset=utf-8`. */
function sameContentType(actual: unknown, expected: unknown): boolean {
  const tidy = (type: unknown): string => asText(type).toLowerCase().replaceAll(' ', '');
  const wanted = tidy(expected);
  return wanted === (wanted.includes(';') ? tidy(actual) : mediaType(asText(actual)));
}

function onHeader(name: string, filter: Filter): Condition {
  const lower = name.toLowerCase();
  const equal = lower === 'content-type' ? { equal: sameContentType } : {};
  const options = { secret: isSecretName(name), ...equal };
  return filtered(`header ${name}`, (request) => request.headerValues(lower), filter, options);
}

const onQuery = (name: string, filter: Filter): Condition =>
  filtered(`query ${name}`, (request) => request.query.getAll(name), filter, {
    secret: isSecretName(name),
  });

const onCookie = (name: string, filter: Filter): Condition =>
  filtered(`cookie ${name}`, (request) => request.cookies.get(name) ?? [], filter, {
    secret: /sess|sid|auth|jwt/i.test(name) || isSecretName(name),
  });

function onlyQueries(names: string[]): Condition {
  const others = (request: MockRequest): string[] =>
    [...new Set(request.query.keys())].filter((name) => !names.includes(name));
  return {
    needsBody: false,
    test: (request) => others(request).length === 0,
    explain: (request) =>
      `wants no other queries, and the request has ${others(request).join(', ')}`,
  };
}

async function onBody({ body }: MockConfig, place: Place): Promise<Condition[]> {
  if (!body) return [];
  const { fields = {}, ...whole } = body;
  const conditions: Condition[] = [];
  if (Object.keys(whole).length > 0) {
    const parsed = isStructure(whole.equals) || (whole.type && whole.type !== 'string');
    const valuesOf: Values = ({ body }) => (body.text ? [parsed ? body.value : body.text] : []);
    const filter = whole.equals === '' ? { exists: false } : whole;
    conditions.push(filtered('body', valuesOf, filter, { needsBody: true }));
  }
  for (const [path, filter] of Object.entries(fields)) {
    const select = await compileFieldPath(path);
    if (typeof select === 'string') {
      place.at('fields', path).error(select, 'key');
      continue;
    }
    const options = { needsBody: true, secret: isSecretName(path) };
    conditions.push(
      filtered(`body field ${path}`, ({ body }) => select(body.value), filter, options),
    );
  }
  return conditions;
}

/** `pathQuery` is a query string written as part of the path. The cheap conditions come first. */
export async function compileConditions(
  mock: MockConfig,
  pathQuery: string,
  place: Place,
): Promise<Condition[]> {
  const queries = [
    ...[...new URLSearchParams(pathQuery)].map(([name, equals]) => [name, { equals }] as const),
    ...Object.entries(mock.queries ?? {}),
  ];
  return [
    ...queries.map(([name, filter]) => onQuery(name, filter)),
    ...(mock['exact-queries'] ? [onlyQueries(queries.map(([name]) => name))] : []),
    ...Object.entries(mock.headers ?? {}).map(([name, filter]) => onHeader(name, filter)),
    ...Object.entries(mock.cookies ?? {}).map(([name, filter]) => onCookie(name, filter)),
    ...(await onBody(mock, place.at('body'))),
  ];
}
