import { toNumber } from '../../config/equality.js';
import { asText, isMap, isStructure, jsonTypeOf } from '../../config/json.js';
import { isSecretCookie, isSecretName } from '../../config/validate.js';
import { CONTEXT_NAMES, type Context } from '../../http/context.js';
import { entryOf } from '../../http/field-path.js';
import { headerNames } from '../../http/headers.js';
import { queryMap, queryValue } from '../../http/query-value.js';
import type { Call } from '../../state/call.js';
import { counterOf, listOf, namesIn, valueIn } from '../../state/operations.js';

/** A name that an expression can start from. */
export interface Root {
  /** What an entry of it is called in a sentence. */
  words: string;
  needsBody?: boolean;
  whole(call: Call): unknown;
  /** One entry, where that is cheaper or more lenient than a look into the whole. */
  entry?(call: Call, key: string): unknown;
  isSecret?(key: string): boolean;
}

const libraries: { graphql?: typeof import('../../http/bodies/graphql.js') } = {};

/** Loads what the names in an expression need. */
export async function loadNamesIn(source: string): Promise<void> {
  if (/\bgraphql\b/.test(source))
    libraries.graphql ??= await import('../../http/bodies/graphql.js');
}

const oneOrList = (values: string[] = []): unknown => (values.length > 1 ? values : values[0]);

const header: Root = {
  words: 'header',
  entry: ({ request }, name) => oneOrList(request.headerValues(name.toLowerCase())),
  whole: ({ request }) =>
    Object.fromEntries(
      headerNames(request.headers)
        .map((name) => name.toLowerCase())
        .map((name) => [name, oneOrList(request.headerValues(name))]),
    ),
};

const cookie: Root = {
  words: 'cookie',
  isSecret: isSecretCookie,
  whole: ({ request }) =>
    Object.fromEntries([...request.cookies].map(([name, values]) => [name, oneOrList(values)])),
};

const inContext = Object.keys(CONTEXT_NAMES).map((name): [string, Root] => [
  name,
  { words: name, whole: ({ request }) => request.context[name as keyof Context] },
]);

export const ROOTS: ReadonlyMap<string, Root> = new Map(
  Object.entries<Root>({
    method: { words: 'method', whole: ({ request }) => request.method },
    path: { words: 'path', whole: ({ request }) => request.path },
    url: { words: 'URL', whole: ({ request }) => request.url },
    rawBody: { words: "body's text", needsBody: true, whole: ({ request }) => request.body.text },
    query: {
      words: 'query',
      whole: ({ request }) => queryMap(request),
      entry: ({ request }, name) => queryValue(request, name),
    },
    header,
    headers: header,
    cookie,
    cookies: cookie,
    params: { words: 'path parameter', whole: ({ request }) => request.params },
    graphql: {
      words: 'GraphQL',
      needsBody: true,
      whole: ({ request }) => libraries.graphql?.graphqlOf(request),
    },
    state: {
      words: 'state',
      whole: ({ state }) =>
        Object.fromEntries(namesIn(state).map((name) => [name, valueIn(state, name)])),
      entry: ({ state }, name) => valueIn(state, name),
    },
    body: {
      words: 'body',
      needsBody: true,
      whole: ({ request: { body } }) => (body.text ? body.value : undefined),
    },
    typedBody: {
      words: 'body',
      needsBody: true,
      whole: ({ request: { body } }) => (body.text ? body.declaredValue : undefined),
    },
  }).concat(inContext),
);

export const isSecret = (root: Root, key: string): boolean => (root.isSecret ?? isSecretName)(key);

function lengthOf(value: unknown): number | undefined {
  if (typeof value === 'string') return [...value].length;
  if (Array.isArray(value)) return value.length;
  return isMap(value) ? Object.keys(value).length : undefined;
}

/** A negative index counts from the end. */
export function entryIn(holder: unknown, key: unknown): unknown {
  if (key === 'length' && !isMap(holder)) return lengthOf(holder);
  if (Array.isArray(holder) && typeof key === 'number') return holder.at(key);
  return entryOf(holder, asText(key));
}

/** A function of one argument. */
export interface WhenFunction {
  words(argument: string): string;
  run(argument: unknown, call: Call): unknown;
}

const onText =
  (change: (text: string) => string): WhenFunction['run'] =>
  (value) =>
    value === undefined || isStructure(value) ? undefined : change(asText(value));

export const FUNCTIONS: ReadonlyMap<string, WhenFunction> = new Map(
  Object.entries<WhenFunction>({
    counter: {
      words: (of) => `the counter ${of}`,
      run: (name, { state }) => counterOf(state, asText(name)),
    },
    list: {
      words: (of) => `the list ${of}`,
      run: (name, { state }) => listOf(state, asText(name)),
    },
    len: { words: (of) => `the length of ${of}`, run: lengthOf },
    type: {
      words: (of) => `the type of ${of}`,
      run: (value) => (value === undefined ? undefined : jsonTypeOf(value)),
    },
    lower: { words: (of) => `${of} in lower case`, run: onText((text) => text.toLowerCase()) },
    upper: { words: (of) => `${of} in upper case`, run: onText((text) => text.toUpperCase()) },
    trim: { words: (of) => `${of}, trimmed,`, run: onText((text) => text.trim()) },
    int: {
      words: (of) => `${of} as a whole number`,
      run: (value) => Math.trunc(Number(toNumber(value))),
    },
  }),
);
