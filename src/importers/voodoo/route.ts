import { parse } from 'graphql/language/parser.js';
import { escapeRegExp } from '../../config/escape-regexp.js';
import type { JsonMap } from '../../config/json.js';
import { messageOf } from '../../config/user-error.js';
import {
  child,
  either,
  isGiven,
  oneOrMoreOf,
  type Part,
  textOf,
  Untranslatable,
} from '../translation/part.js';
import { allOf, quoted } from '../translation/when.js';
import { queryPattern } from './query-pattern.js';

/** In Voodoo's router `*` is one segment or a part of one, and `**` all the rest. */
function pathOf(written: string): string {
  let count = 0;
  const segments = written.split('/').filter(Boolean);
  const translated = segments.map((segment) =>
    segment === '**'
      ? '*'
      : segment.replace(/\$\{([\w-]+)\}|\*/g, (_, name?: string) => `{${name ?? `any${++count}`}}`),
  );
  return `/${translated.join('/')}`;
}

export function httpRoute(http: Part): JsonMap {
  const api = child(http, 'api');
  const [, method, path] = /^\s*([a-z]+)\s+(\S+)\s*$/i.exec(textOf(api) ?? '') ?? [];
  if (method && path) return { method: method.toUpperCase(), path: pathOf(path) };
  throw new Untranslatable(api.place, '"api" must be a method and a path, as in "get /users/:id".');
}

export function graphqlRoute(graphql: Part): JsonMap {
  const method = textOf(child(graphql, 'method'))?.toUpperCase();
  return { ...(method && { method }), path: '/graphql' };
}

function byQuery(query: Part): JsonMap {
  try {
    const document = parse(textOf(query) ?? '', { noLocation: true, maxTokens: 10_000 });
    // The pattern is hard to read, so the query that it stands for goes beside it.
    const description = textOf(query)?.trim().replace(/\s+/g, ' ');
    return { description, graphql: { query: { regex: queryPattern(document) } } };
  } catch (error) {
    throw new Untranslatable(query.place, `"query" is no GraphQL. ${messageOf(error)}`);
  }
}

/** The filters that pick a GraphQL endpoint's requests. */
export function graphqlFilters(graphql: Part): JsonMap {
  const operations = oneOrMoreOf(either(graphql, 'operations', 'operation'));
  const names = operations.flatMap((one) => textOf(one) ?? []);
  if (names.length === 1) return { graphql: names[0] };
  if (names.length > 1) {
    // A `graphql` filter sees only the one operation that a request picks.
    const claims = names.map((name) => {
      const pattern = `\\b(?:query|mutation|subscription)\\s+${escapeRegExp(name)}\\b`;
      return `(body.query ?? query.query) matches ${quoted(pattern)}`;
    });
    return { when: allOf(claims) };
  }
  if (isGiven(child(graphql, 'query'))) return byQuery(child(graphql, 'query'));
  throw new Untranslatable(graphql.place, '"graphQL" needs "operations" or "query".');
}
