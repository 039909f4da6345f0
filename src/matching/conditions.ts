import { asText } from '../config/json.js';
import type { MockConfig } from '../config/schema/mock.js';
import { isSecretCookie, isSecretName } from '../config/validate.js';
import { mediaType } from '../http/headers.js';
import type { MockRequest } from '../http/request.js';
import { onBody, onGraphql } from './body-conditions.js';
import { onCertificate } from './certificate-conditions.js';
import { below, type Condition, filtered, type Spot, type Subject } from './condition.js';

/** `application/json` also means `application/json; charset=utf-8`. */
function sameContentType(actual: unknown, expected: unknown): boolean {
  const tidy = (type: unknown): string => asText(type).toLowerCase().replaceAll(' ', '');
  const wanted = tidy(expected);
  return wanted === (wanted.includes(';') ? tidy(actual) : mediaType(asText(actual)));
}

function header(name: string): Subject {
  const lower = name.toLowerCase();
  return {
    name: `header ${name}`,
    secret: isSecretName(name),
    valuesOf: (request) => request.headerValues(lower),
    ...(lower === 'content-type' && { equal: sameContentType }),
  };
}

const query = (name: string): Subject => ({
  name: `query ${name}`,
  secret: isSecretName(name),
  valuesOf: (request) => request.query.getAll(name),
});

const cookie = (name: string): Subject => ({
  name: `cookie ${name}`,
  secret: isSecretCookie(name),
  valuesOf: (request) => request.cookies.get(name) ?? [],
});

/** SOAP 1.1 has a header for it, and SOAP 1.2 a parameter of the content type. */
export const soapAction: Subject = {
  name: 'SOAP action',
  valuesOf(request) {
    const inType = /;\s*action=("[^"]*"|[^;\s]*)/i.exec(request.header('content-type') ?? '')?.[1];
    const actions = [request.header('soapaction'), inType];
    return actions.flatMap((action) => action?.replace(/^"(.*)"$/, '$1') ?? []);
  },
};

function onlyQueries(names: string[]): Condition {
  const others = (request: MockRequest): string[] =>
    [...new Set(request.query.keys())].filter((name) => !names.includes(name));
  return {
    needsBody: false,
    test: ({ request }) => others(request).length === 0,
    explain: ({ request }) =>
      `wants no other queries, and the request has ${others(request).join(', ')}`,
  };
}

export const isWebSocket: Condition = {
  needsBody: false,
  test: ({ request }) => request.header('upgrade')?.toLowerCase() === 'websocket',
  explain: () => 'wants a WebSocket, and the request is a plain one',
};

/** The parser is loaded when a config has a `when`. `spot` is that of its holder. */
export const compileWhen = async (
  source: string | undefined,
  spot: Spot,
): Promise<Condition | undefined> =>
  source === undefined
    ? undefined
    : (await import('./when/when.js')).when(source, below(spot, 'when'));

/** `pathQuery` is a query string written as part of the path. The cheap conditions come first. */
export async function compileConditions(
  mock: Partial<MockConfig>,
  pathQuery: string,
  spot: Spot,
): Promise<Condition[]> {
  const inPath = [...new URLSearchParams(pathQuery)];
  const named = (
    key: 'queries' | 'headers' | 'cookies',
    subject: (name: string) => Subject,
  ): Promise<Condition>[] =>
    Object.entries(mock[key] ?? {}).map(([name, filter]) =>
      filtered(subject(name), filter, below(spot, key, name)),
    );
  const action = mock['soap-action'];
  const listed = [...inPath.map(([name]) => name), ...Object.keys(mock.queries ?? {})];

  const compiled = await Promise.all([
    ...inPath.map(([name, equals]) => filtered(query(name), { equals }, below(spot, 'path'))),
    ...named('queries', query),
    mock['exact-queries'] ? onlyQueries(listed) : undefined,
    ...named('headers', header),
    ...named('cookies', cookie),
    action && filtered(soapAction, action, below(spot, 'soap-action')),
    mock['client-cert'] && onCertificate(mock['client-cert'], below(spot, 'client-cert')),
    mock.body && onBody(mock.body, below(spot, 'body')),
    mock.graphql && onGraphql(mock.graphql, below(spot, 'graphql')),
    compileWhen(mock.when, spot),
  ]);
  const conditions = compiled.flatMap((some) => some ?? []);
  return conditions.sort((a, b) => Number(a.needsBody) - Number(b.needsBody));
}
