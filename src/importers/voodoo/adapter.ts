import { isUtf8 } from 'node:buffer';
import { BARE_STATUSES, REDIRECTS } from './setting.js';

// Writes Voodoo's script API in terms of ours. A script gets only the lines that it has a use for.

export interface Adapting {
  source: string;
  /** How many of `request` and `cache` it may read. */
  takes: number;
  files: Map<string, Buffer> | undefined;
  templates: Map<string, string> | undefined;
}

type Members = [name: string, code: string][];

const each = (statuses: Record<string, number>, code: (status: number) => string): Members =>
  Object.entries(statuses).map(([name, status]) => [name, code(status)]);

const RESPONSE: Members = [
  ['raw', '(status, body, headers) => ({ status, body, headers })'],
  ...each(
    {
      ok: 200,
      created: 201,
      accepted: 202,
      badRequest: 400,
      unauthorised: 401,
      unauthorized: 401,
      forbidden: 403,
      internalServerError: 500,
    },
    (status) => `(body, headers) => ({ status: ${status}, body, headers })`,
  ),
  ...each(
    { movedPermanently: 301, temporaryRedirect: 307, permanentRedirect: 308 },
    (status) => `(url) => ({ status: ${status}, url })`,
  ),
  ...each(
    { notFound: 404, notAcceptable: 406, tooManyRequests: 429 },
    (status) => `() => ({ status: ${status} })`,
  ),
];

const BODY: Members = [
  ['empty', '() => null'],
  ['text', '(text, templateData) => ({ text, templateData })'],
  ['json', '(json, templateData) => ({ json, templateData })'],
  ['yaml', '(yaml, templateData) => ({ yaml, templateData })'],
  ['file', '(file, contentType) => ({ file, contentType })'],
  [
    'template',
    '(template, contentType, templateData) => ({ template, contentType, templateData })',
  ],
];

const REQUEST = `const single = (lists) =>
  Object.fromEntries(Object.entries(lists).map(([k, v]) => [k, v.length > 1 ? v : v[0]]));
const request = {
  method: req.method,
  path: req.path,
  pathComponents: ['/', ...req.pathSegments],
  pathParameters: req.pathParams,
  query: req.queryString ? '?' + req.queryString : null,
  queryParameters: single(req.query),
  headers: new Proxy(single(req.headers), { get: (all, k) => all[k] ?? req.getHeader(k) }),
  get body() { return req.body || null; },
  get bodyJSON() { return req.bodyJSON ?? null; },
  get bodyYAML() { return req.bodyYAML ?? null; },
  get formParameters() { return req.formParameters; },
  get graphQLRequest() { return req.graphQLRequest ?? null; },
};`;

const CACHE = `const cache = new Proxy({}, {
  get: (_, k) => (typeof k === 'string' ? state.get(k) : null) ?? null,
  set: (_, k, v) => (v == null ? state.delete(k) : state.set(k, v), true),
  deleteProperty: (_, k) => (state.delete(k), true),
  has: (_, k) => state.has(k),
  ownKeys: () => state.keys(),
  getOwnPropertyDescriptor: (_, k) => (state.has(k) ? { enumerable: true, configurable: true } : undefined),
});`;

const head = (args: string): string => `const reply = await endpoint()(${args});
if (!reply?.status) throw new Error('response() must return a response, such as Response.ok()');
res.setStatus(Number(reply.status));
if ([${REDIRECTS.join(', ')}].includes(res.status)) return res.setHeader('Location', reply.url);
if ([${BARE_STATUSES.join(', ')}].includes(res.status)) return;
res.setHeaders(reply.headers ?? {});
const body = reply.body;
if (body == null) return;
const typed = (type) => reply.headers?.['Content-Type'] ?? (res.setHeader('Content-Type', type), type);`;

const indent = (text: string): string => `  ${text.replaceAll('\n', '\n  ')}`;

const objectOf = (name: string, members: Members): string =>
  [`const ${name} = {`, ...members.map(([key, code]) => `  ${key}: ${code},`), '};'].join('\n');

/** Those that the script names, or all where it passes the object on or computes a name. */
function api(name: string, members: Members, source: string): string[] {
  const named = [...source.matchAll(new RegExp(`\\b${name}\\b(?:\\s*\\.\\s*(\\w+))?`, 'g'))];
  const used = members.filter(([key]) => named.some(([, one = key]) => one === key));
  return named.length > 0 ? [objectOf(name, used)] : [];
}

const tableOf = <Value>(name: string, all: Map<string, Value>, code: (one: Value) => string) =>
  objectOf(name, [
    ['__proto__', 'null'],
    ...[...all].map(([key, one]): Members[0] => [JSON.stringify(key), code(one)]),
  ]);

const sending = (bytes: Buffer): string =>
  isUtf8(bytes)
    ? `() => res.setBody(${JSON.stringify(bytes.toString())})`
    : `() => res.setBase64('${bytes.toString('base64')}')`;

/** Where the author wrote no braces, they can only have come from a request, and stay as they are. */
const hasTags = (source: string): boolean => source.includes('{{');

function bodyLines({ source, files, templates }: Adapting): string[] {
  const options = `{ type: typed(type)${templates ? ', partials: templates' : ''} }`;
  const send = hasTags(source) ? 'render' : 'send';
  const written = (key: string, writer: string): string =>
    `if (body.${key} != null) return ${send}('application/${key}', ` +
    `typeof body.${key} === 'string' ? body.${key} : ${writer}.stringify(body.${key}));`;
  const type = `body.contentType ?? 'application/json'`;
  const lines = [
    templates && tableOf('templates', templates, (text) => JSON.stringify(text)),
    files && tableOf('files', files, sending),
    (hasTags(source) || templates) && [
      `const data = { ...cache, mockServer: req.getHeader('Host'), ...body.templateData };`,
      `const render = (type, text) => res.setBody(mustache(text, data, ${options}));`,
    ],
    !hasTags(source) && 'const send = (type, text) => (typed(type), res.setBody(text));',
    `if (body.text != null) return ${send}('text/plain; charset=utf-8', String(body.text));`,
    written('json', 'JSON'),
    /\byaml\b/.test(source) && written('yaml', 'YAML'),
    files && `if (body.file in files) return typed(${type}), files[body.file]();`,
    templates &&
      `if (body.template in templates) return render(${type}, templates[body.template]);`,
    `throw new Error('no such body, file or template: ' + JSON.stringify(body));`,
  ];
  return lines.flat().filter((line) => typeof line === 'string');
}

/** The script's own text stays as it is, in a scope of its own, so that its lines can be found. */
export function adapted(adapting: Adapting): string {
  const { source, takes, templates } = adapting;
  const answer = [
    ...(takes > 0 ? [REQUEST] : []),
    ...(takes > 1 || hasTags(source) || templates ? [CACHE] : []),
    head(['request', 'cache'].slice(0, takes).join(', ')),
    ...bodyLines(adapting),
  ];
  return [
    'function endpoint() {',
    source.trimEnd(),
    'return response;',
    '}',
    '',
    '// What Voodoo gives a script.',
    ...api('Response', RESPONSE, source),
    ...api('Body', BODY, source),
    'await (async (req, res, state) => {',
    indent(answer.join('\n')),
    '})(req, res, state);',
    '',
  ].join('\n');
}
