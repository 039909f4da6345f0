import { isStructure, jsonIn, stringifyJson } from '../../config/json.js';
import { nearest } from '../../config/suggest.js';
import { entryOf } from '../../http/field-path.js';
import { headerNames, isJsonType } from '../../http/headers.js';
import { queryMap, queryValue } from '../../http/query-value.js';
import type { MockRequest } from '../../http/request.js';
import { printed, Spelled } from '../languages/language.js';
import type { Rendering, TemplateSetting } from '../rendering.js';
import { type Helper, helper, type Prepare } from './helper.js';
import { prepareSelect } from './select.js';

/** The value, or else the default. One that is written as a JSON list or map is one. */
export function orDefault(value: unknown, fallback: unknown): unknown {
  if (value !== undefined) return value;
  const parsed = typeof fallback === 'string' && /^[[{]/.test(fallback) && jsonIn(fallback);
  return isStructure(parsed) ? new Spelled(parsed, fallback as string) : fallback;
}

const asJsonIf = (wanted: unknown, value: unknown): unknown =>
  wanted === true && !(value instanceof Spelled) ? new Spelled(value, stringifyJson(value)) : value;

function wholeBody(request: MockRequest, value: unknown): unknown {
  const { text } = request.body;
  if (text === '') return undefined;
  const isJson = isJsonType(request.header('content-type')) && value !== text;
  return new Spelled(value, text, isJson ? text.trim() : stringifyJson(value));
}

const bodyField =
  (whole: (request: MockRequest, value: unknown) => unknown): Prepare =>
  async ([known]) => {
    const select = await prepareSelect(known);
    return ([path, fallback, asJson], { call: { request } }, { guess }) => {
      const parsed = guess === false ? request.body.declaredValue : request.body.value;
      const value = printed(path) ? select(parsed, path) : whole(request, parsed);
      return asJsonIf(asJson, orDefault(value, fallback));
    };
  };

const queryField: Prepare = async ([known]) => {
  const select = await prepareSelect(known);
  return ([path, fallback, asJson], { call: { request } }) => {
    const name = printed(path);
    let value = name ? queryValue(request, name) : queryMap(request);
    if (value === undefined && /[$.[]/.test(name)) value = select(queryMap(request), path);
    return asJsonIf(asJson, orDefault(value, fallback));
  };
};

function pathParam(name: string, { call, setting }: Rendering): unknown {
  const text = entryOf(call.request.params, name) as string | undefined;
  const type = setting.paramTypes?.get(name);
  if (text === undefined || !type || type === 'uuid' || type === 'date') return text;
  const json = text.replace(/^(-?)0+(?=\d)/, '$1');
  return new Spelled(jsonIn(json), text, json);
}

/** Any other name may be one of the host's, which a mock does not know. */
function misspeltParam(
  [name]: unknown[],
  { paramNames = [] }: TemplateSetting,
): string | undefined {
  if (typeof name !== 'string' || paramNames.includes(name)) return undefined;
  const meant = name.length > 1 ? nearest(name, paramNames) : undefined;
  return meant && `the path has no parameter "${name}". Did you mean "${meant}"?`;
}

function header(request: MockRequest, name: string): string | undefined {
  const values = request.headerValues(name.toLowerCase());
  return values.length > 0 ? values.join(name.toLowerCase() === 'cookie' ? '; ' : ', ') : undefined;
}

function headers(request: MockRequest): Record<string, unknown> {
  const names = headerNames(request.headers).filter((name) => !name.startsWith(':'));
  return Object.fromEntries(names.map((name) => [name.toLowerCase(), header(request, name)]));
}

const fact = (name: string, about: string, read: (request: MockRequest) => unknown): Helper =>
  helper(name, about, `{{${name}}}`, (_, { call }) => read(call.request));

export const request: Helper[] = [
  {
    usage: 'body path? default? stringify? guess=',
    about:
      'A field of the body, by dot path or JSONPath. With no path, the body as it came. ' +
      'With `guess=false`, a body has fields only if its `Content-Type` names its format.',
    example: "{{body 'items.0.name'}} {{body '$..price'}} {{body 'note' 'none'}}",
    needsBody: true,
    dotted: true,
    prepare: bodyField(wholeBody),
  },
  {
    usage: 'bodyRaw path? default? guess=',
    about: 'As `body`, but with no path it is the parsed body.',
    example: "{{#each (bodyRaw 'items')}}{{name}};{{/each}}",
    needsBody: true,
    dotted: true,
    prepare: bodyField(({ body }, value) => (body.text ? value : undefined)),
  },
  {
    usage: 'queryParam path? default? stringify?',
    also: ['queryParamRaw', 'queryParams', 'query'],
    about: 'A query parameter; a list if it repeats. With no path, all of them.',
    example: "{{queryParam 'page' 1}} {{queryParam 'tag'}} {{query.filter.status}}",
    dotted: true,
    prepare: queryField,
  },
  {
    usage: 'pathParam name? default?',
    also: ['urlParam', 'urlParams', 'params'],
    about: 'A parameter of the path or the host, of its declared type. With no name, all of them.',
    example: "{{pathParam 'id'}}",
    dotted: true,
    doubt: misspeltParam,
    run: ([name, fallback], rendering) =>
      name === undefined
        ? { ...rendering.call.request.params }
        : orDefault(pathParam(printed(name), rendering), fallback),
  },
  {
    usage: 'header name? default?',
    also: ['headers'],
    about: 'A header, in any letter case. With no name, all of them.',
    example: "{{header 'Accept-Language' 'en'}}",
    dotted: true,
    run: ([name, fallback], { call }) =>
      name === undefined
        ? headers(call.request)
        : orDefault(header(call.request, printed(name)), fallback),
  },
  {
    usage: 'cookie name default?',
    about: 'A cookie.',
    example: "{{cookie 'theme' 'light'}}",
    dotted: true,
    run: ([name, fallback], { call }) =>
      orDefault(call.request.cookies.get(printed(name))?.[0], fallback),
  },
  fact('method', 'The method.', ({ method }) => method),
  fact('path', 'The path, as it came.', ({ path }) => path),
  fact('url', 'The path with its query.', ({ url }) => url),
  fact('hostname', 'The host that was asked for.', ({ hostname }) => hostname),
  fact('baseUrl', 'The scheme, the host and the port.', ({ origin }) => origin),
  fact('ip', "The client's address.", ({ ip }) => ip),
];
