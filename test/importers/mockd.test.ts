import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { isMockd } from '../../src/importers/mockd/recognise.js';
import { openAuthority } from '../../src/tls/authority.js';
import { call, post, postJson } from '../support/client.js';
import { caFile, caFolder } from '../support/servers.js';
import { BOTH_WAYS, fileOf, http, withoutPlaces } from './mockd-support.js';
import { serveForeign, translate } from './support.js';

const textsOf = (url, ...paths) =>
  Promise.all(paths.map(async (path) => (await call(url + path)).text));

test('only its own files are recognised', () => {
  const theirs = [
    { mocks: [http('/a')] },
    { mocks: [{ matcher: { path: '/a' }, response: {} }] },
    { mocks: [{ graphql: { path: '/graphql' } }] },
    { version: 1, tables: [] },
    { websocketEndpoints: [] },
  ];
  const others = [null, [], { mocks: [] }, { mocks: [{ path: '/a', graphql: { field: 'a' } }] }];
  expect([theirs.filter(isMockd), others.filter(isMockd)]).toEqual([theirs, []]);
});

test('an HTTP mock becomes a mock, in either shape', async () => {
  const label = { id: 'save-cart', name: 'Save a cart', enabled: false };
  const block = {
    matcher: {
      method: 'put',
      path: '/carts/{id}',
      headers: { Authorization: 'Token *' },
      queryParams: { draft: 'no' },
      bodyContains: 'tea',
      bodyJsonPath: { '$.total': 5, '$.coupon': { exists: false } },
    },
    response: { statusCode: 202, headers: { Age: 1 }, body: { ok: true }, delayMs: 20, seed: 4 },
  };
  for (const mock of [
    { ...label, type: 'http', http: block },
    { ...label, ...block },
  ]) {
    const { config, warnings } = await translate(fileOf([mock]));
    expect(warnings).toEqual([]);
    expect(config.mappings).toEqual([
      {
        from: 'http://localhost:4280',
        mocks: [
          {
            id: 'save-cart',
            description: 'Save a cart',
            enabled: false,
            method: 'PUT',
            path: '/carts/{id}',
            queries: { draft: 'no' },
            headers: { Authorization: { glob: 'Token *' } },
            body: { contains: 'tea', fields: { '$.total': 5, '$.coupon': { exists: false } } },
            response: {
              code: 202,
              headers: { Age: '1' },
              delay: '20ms',
              seed: 4,
              json: { ok: true },
            },
          },
        ],
      },
    ]);
  }
});

describe.each(BOTH_WAYS)('%s', (_, serve) => {
  test('paths take parameters, stars and patterns', async () => {
    const { url, warnings } = await serve(
      fileOf([
        http('/calls/{sid}.json', '{{request.pathParam.sid}}'),
        http('/disk/{path:.*}', '{{request.pathParam.path}}'),
        http('/below/*', 'below {{request.pathParam.0}}'),
        http('/teams/*/rota', 'rota {{request.pathParam.0}}'),
        http('/people/{person.id}', '{{request.pathParam.person.id}}'),
        http({ pathPattern: '(?i)^/isbn/(?P<n>[[:digit:]]+)$' }, '{{request.pathPattern.n}}'),
      ]),
    );
    expect(warnings).toEqual([]);
    const answers = {
      '/calls/c1.json': 'c1',
      '/disk/a/b.txt': 'a/b.txt',
      '/below/a/b': 'below a/b',
      '/teams/red/rota': 'rota red',
      '/people/7': '7',
      '/ISBN/42': '42',
      '/isbn/x': 'real',
    };
    expect(await textsOf(url, ...Object.keys(answers))).toEqual(Object.values(answers));
  });

  test('a header value is a text with stars, or a regular expression', async () => {
    const cases = [
      ['Token *', 'Token a/b', 'Basic a'],
      ['*json*', 'application/json; v=1', 'text/xml'],
      ['*', 'anything', ''],
      ['^v[12]$', 'v2', 'v3'],
      ['Token .+', 'Token abc', 'Token'],
      ['a+json', 'a+json', 'b+json'],
      ['1.0', '1.0', '1x0'],
    ];
    const { url } = await serve(
      fileOf(cases.map(([value], at) => http({ path: `/${at}`, headers: { 'X-A': value } }))),
    );
    for (const [at, [, good, bad]] of cases.entries()) {
      const ask = async (value) => (await call(`${url}/${at}`, { headers: { 'X-A': value } })).text;
      expect([at, await ask(good), await ask(bad)]).toEqual([at, 'ok', 'real']);
    }
  });

  test('bodies and queries are matched', async () => {
    const { url } = await serve(
      fileOf([
        http({ path: '/a', bodyEquals: '{{x}}' }, 'equal'),
        http({ path: '/a', bodyPattern: '^\\d+$' }, 'digits'),
        http({ path: '/a', bodyJsonPath: { '$.lines[*].sku': 'T1' } }, 'field'),
        http({ path: '/q', queryParams: { page: '[0-9]+', debug: '' } }),
      ]),
    );
    const bodies = ['{{x}}', '12', '{"lines": [{"sku": "A"}, {"sku": "T1"}]}', 'other'];
    const texts = bodies.map(async (body) => (await post(`${url}/a`, body)).text);
    expect(await Promise.all(texts)).toEqual(['equal', 'digits', 'field', 'real']);
    expect(await textsOf(url, '/q?page=2', '/q?page=x', '/q?page=2&debug=1')).toEqual([
      'ok',
      'real',
      'real',
    ]);
  });

  test('the priority decides, and then the score', async () => {
    const { url } = await serve(
      fileOf([
        http('/a/me', 'exact'),
        http({ path: '/a/{id}', queryParams: { v: '2' } }, 'query'),
        http('/b/me', 'exact'),
        http('/b/{id}', 'urgent', { priority: 5 }),
        http('/c/*', 'below', { priority: 5 }),
        http('/c', 'itself'),
      ]),
    );
    expect(await textsOf(url, '/a/me', '/a/me?v=2', '/b/me', '/c', '/c/1')).toEqual([
      'exact',
      'query',
      'urgent',
      'itself',
      'below',
    ]);
  });

  test('a body file is served, with its templates', async () => {
    const { url } = await serve({
      ...fileOf([http('/a', { bodyFile: 'a.json' }), http('/b', { bodyFile: 'b.csv' })]),
      'a.json': '{"asked": "{{request.path}}"}',
      'b.csv': 'x,y\n',
    });
    expect(await textsOf(url, '/a', '/b')).toEqual(['{"asked": "/a"}', 'x,y\n']);
  });

  test('a request is validated', async () => {
    const validation = {
      failStatus: 422,
      required: ['name'],
      pathParams: { shop: { type: 'integer' } },
      queryParams: { via: { enum: ['web'] } },
      headers: { 'X-Till': { pattern: '^T' } },
      fields: {
        name: { type: 'string', minLength: 2, message: 'Too short' },
        due: { type: 'string', format: 'datetime', nullable: true },
        'to.city': { type: 'string', required: true },
        'lines.count': { type: 'integer', exclusiveMin: 0 },
        tags: { type: 'array', uniqueItems: true, items: { type: 'string' } },
      },
      schemaRef: 'order.json',
    };
    const { url, warnings } = await serve({
      ...fileOf([
        http('/{shop}/orders', 'ok', { validation }),
        http('/lax', 'ok', { validation: { ...validation, mode: 'warn' } }),
      ]),
      'order.json': { properties: { total: { maximum: 9 } } },
    });
    expect(warnings).toEqual([]);
    const good = { name: 'Al', due: null, to: { city: 'Ely' }, lines: [{ count: 1 }] };
    expect((await postJson(`${url}/1/orders`, good)).text).toBe('ok');
    const bad = { name: 'A', due: 'x', to: {}, lines: [{ count: 0 }], tags: ['a', 'a'], total: 10 };
    const refusal = await post(`${url}/x/orders?via=fax`, JSON.stringify(bad), {
      'Content-Type': 'application/json',
      'X-Till': '1',
    });
    const { errors } = refusal.json();
    expect([refusal.status, errors.map(({ field }) => field.toLowerCase()).sort()]).toEqual([
      422,
      ['due', 'lines.0.count', 'name', 'shop', 'tags', 'to.city', 'total', 'via', 'x-till'],
    ]);
    expect(errors.map(({ message }) => message)).toContain('Too short');
    expect((await postJson(`${url}/lax`, bad)).text).toBe('ok');
  });

  test('what cannot be translated answers 501, and the rest is served', async () => {
    const { url, api } = await serve(
      fileOf([
        { type: 'oauth', oauth: { issuer: 'http://localhost:4280/sso/' } },
        { type: 'ftp', ftp: { path: '/ftp' } },
        { http: { matcher: { path: '/pay' }, statefulOperation: 'Pay' } },
        { http: { matcher: { path: '/mute' } } },
        http('/odd', { statusCode: 42 }),
        http({ path: '/regex', bodyPattern: '(' }),
        http('/fine'),
      ]),
    );
    const paths = ['/sso/token', '/sso/.well-known/jwks.json', '/ftp', '/pay', '/mute', '/odd'];
    for (const path of [...paths, '/regex'])
      expect([path, (await call(url + path)).status]).toEqual([path, 501]);
    expect([await textsOf(url, '/fine'), api.seen]).toEqual([['ok'], []]);
  });
});

test('each loss has a warning with its place', async () => {
  const { warnings } = await translate({
    'mockd.yaml': `version: "1.0"
x-shared: {anything: goes}
mocks:
  - {type: oauth, oauth: {}}
  - {http: {matcher: {}, response: {}}}
  - {http: {matcher: {path: /a}, response: {delayMS: 5}}}
  - {websocket: {path: /ws}}
  - {websocket: {path: /ws}}
  - {http: {matcher: {path: /b}, response: {headers: {Age: {of: 1}}}}}
tables: {}
`,
  });
  expect(warnings).toEqual([
    'mockd.yaml:4:5 OAuth providers are not run. Its route answers 501.',
    'mockd.yaml:5:12 the mock has no "matcher" with a criterion, so it is left out.',
    expect.stringMatching(/^mockd.yaml:6:\d+ "delayMS" is ignored. Did you mean "delayMs"\?$/),
    'mockd.yaml:8:5 an earlier mock serves websocket /ws, so this one never does. Merge them.',
    'mockd.yaml:9:60 "Age" is no single value, so it is ignored.',
    'mockd.yaml:10:9 "tables" is no list, so it is ignored.',
  ]);
});

test('a number in a header or a query keeps its written form', async () => {
  const { mocks } = await translate({
    'mockd.yaml': `mocks:
  - matcher: {path: /a, queryParams: {v: 1.10}}
    response: {headers: {Version: 2.0}, body: {headers: {n: 1.0}}}`,
  });
  expect(mocks).toEqual([
    {
      path: '/a',
      queries: { v: '1.10' },
      response: { headers: { Version: '2.0' }, json: { headers: { n: 1 } } },
    },
  ]);
});

test('the environment fills in settings, and never an answer', async () => {
  vi.stubEnv('MOCKD_TEST_WORD', 'secret');
  onTestFinished(() => vi.unstubAllEnvs());
  const [word, port] = ['MOCKD_TEST_WORD', 'MOCKD_TEST_PORT:-4999'].map((name) => `\${${name}}`);
  const { config, mocks, warnings } = await translate(
    fileOf([http(`/${word}`, `$9.99 ${word}`)], { serverConfig: { httpPort: port } }),
  );
  expect([config.mappings[0].from, mocks]).toEqual([
    'http://localhost:4999',
    [{ path: '/secret', response: { raw: `$9.99 ${word}` } }],
  ]);
  expect(warnings).toEqual([expect.stringContaining('MOCKD_TEST_WORD is not read for an answer')]);
});

describe('serverConfig', () => {
  test('gives the ports and the limits, and never widens access', async () => {
    const serverConfig = {
      host: '0.0.0.0',
      httpPort: 4100,
      adminPort: 4101,
      maxBodySize: 2048,
      maxLogEntries: 50,
      cors: { allowOrigins: ['http://localhost:*', 'https://shop.example'] },
      rateLimit: { enabled: true, requestsPerSecond: 0.5, trustedProxies: ['10.0.0.0/8'] },
    };
    const { config, warnings } = await translate(fileOf([], { serverConfig }));
    expect(config).toEqual({
      limits: { 'request-body': 2048, 'journal-entries': 50 },
      mappings: [
        {
          from: 'http://localhost:4100',
          'rate-limit': { rate: '0.5/s', burst: 2000, 'trusted-proxies': ['10.0.0.0/8'] },
          mocks: [],
        },
      ],
    });
    expect(withoutPlaces(warnings)).toEqual([
      expect.stringContaining('--listen 0.0.0.0'),
      expect.stringContaining('--admin-port'),
      expect.stringContaining("--cors-origin 'https://shop.example'"),
    ]);
  });

  test('limits the rate', async () => {
    const rateLimit = { enabled: true, requestsPerSecond: 0.001, burstSize: 1 };
    const { url } = await serveForeign(fileOf([http('/a')], { serverConfig: { rateLimit } }));
    expect([(await call(`${url}/a`)).status, (await call(`${url}/a`)).status]).toEqual([200, 429]);
  });

  test.each(BOTH_WAYS)(
    '%s, HTTPS has the same mocks and items, and knows its clients',
    async (_, serve) => {
      const authority = await openAuthority(caFolder());
      const { cert, key } = authority.issue(['localhost']);
      const serverConfig = {
        httpsPort: 4443,
        tls: { enabled: true, certFile: 'own.crt', keyFile: 'own.key' },
        mtls: { enabled: true, clientAuth: 'verify-if-given', caCertFile: caFile() },
      };
      const mtls = { cn: 'till-*', ou: 'Sales', san: { dns: '*.shop.test' } };
      const { urls } = await serve({
        ...fileOf([http({ path: '/me', mtls }, '{{mtls.cn}} {{mtls.ou}}'), http('/me', 'nobody')], {
          serverConfig,
          statefulResources: [{ name: 'notes', basePath: '/notes' }],
        }),
        'own.crt': cert,
        'own.key': key,
      });
      const [plain, secure] = urls;
      const till = authority.issueClient({
        name: 'till-1',
        unit: 'Sales',
        otherNames: ['a.shop.test'],
      });
      expect((await call(`${secure}/me`, till)).text).toBe('till-1 Sales');
      expect((await call(`${secure}/me`)).text).toBe('nobody');
      await postJson(`${plain}/notes`, { id: 'n' });
      expect((await call(`${secure}/notes/n`)).status).toBe(200);
    },
  );
});
