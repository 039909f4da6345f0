import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isMockoon } from '../../src/importers/mockoon/recognise.js';
import { call, post, postJson } from '../support/client.js';
import { folderWith, run, upstream } from '../support/servers.js';
import {
  bucket,
  environment,
  headers,
  JSON_TYPE,
  route,
  rule,
  served,
  translated,
} from './mockoon-support.js';
import { serveForeign, serveImported, translate } from './support.js';

async function textsOf(url, ...paths) {
  const texts = [];
  for (const path of paths) texts.push((await call(url + path)).text);
  return texts;
}

describe('routes', () => {
  test('a route is a mock, with the headers and the latency of its environment', async () => {
    const response = {
      statusCode: 201,
      latency: 5,
      body: '{"a": 1}',
      headers: headers({ 'x-a': 'own', 'Set-Cookie': 'b=2', Empty: '', 'Content-Length': '1' }),
    };
    const shared = [...JSON_TYPE, ...headers({ 'X-A': 'shared', 'Set-Cookie': 'a=1' })];
    const { config, warnings } = await translated(
      route('users/:id', response, { method: 'put', documentation: 'Saves' }),
      { endpointPrefix: 'v1/', latency: 10, headers: shared },
    );
    expect(warnings).toEqual([]);
    expect(config.mappings).toEqual([
      {
        from: 'http://localhost:3001',
        mocks: [
          {
            description: 'Saves',
            method: 'PUT',
            path: '/v1/users/{id}',
            'ignore-case': true,
            response: {
              code: 201,
              headers: {
                'Content-Type': 'application/json',
                'x-a': 'own',
                'Set-Cookie': ['a=1', 'b=2'],
              },
              delay: '15ms',
              raw: '{"a": 1}',
            },
          },
        ],
      },
    ]);
  });

  test.for([
    ['a/:id', ['/A/1/'], ['/a', '/a/1/2']],
    ['a/:id?', ['/a', '/a/1'], ['/a/1/2']],
    ['a/*', ['/a/1', '/a/1/2'], ['/a']],
    ['*', ['/', '/a/b'], []],
    ['a/*/z', ['/a/1/2/z'], ['/a/1']],
    ['ab?c', ['/ac', '/abc'], ['/abbc']],
    ['a(bc)?d', ['/ad', '/abcd'], ['/abd']],
    ['a/:p+', ['/a/1/2'], ['/a']],
    ['a/:p*', ['/a', '/a/1/2'], ['/ab']],
    ['a/:id(\\d+)', ['/a/12'], ['/a/x']],
    [':from-:to.json', ['/1-2.json'], ['/1.json']],
    ['users\\:find', ['/users:find'], ['/usersX']],
    ['a{/:id}', ['/a', '/a/1'], ['/a/1/2']],
    ['a/*rest', ['/a/1/2'], ['/a']],
    ['', ['/'], ['/a']],
  ])('the path %j', async ([endpoint, hits, misses]) => {
    const { url } = await served(route(endpoint, 'mock'));
    const expected = [...hits.map(() => 'mock'), ...misses.map(() => 'real')];
    expect(await textsOf(url, ...hits, ...misses)).toEqual(expected);
  });

  test('a wildcard is the parameter 0', async () => {
    const body = "{{urlParam '0'}}";
    const { url } = await served([route('a/*/z', body), route('b/*', body), route('*', body)]);
    expect(await textsOf(url, '/a/1/2/z', '/b/3/4', '/c/5')).toEqual(['1/2', '3/4', 'c/5']);
  });

  test('the first route in the order of the folders wins, however vague', async () => {
    const routes = [route('a/me', 'exact'), route('a/:id', 'vague'), route('loose', 'loose')];
    const { url } = await served(routes, {
      folders: [{ uuid: 'f', children: [{ uuid: 'a/:id' }, { uuid: 'f' }] }],
      rootChildren: [{ uuid: 'f' }, { uuid: 'a/me' }],
    });
    expect(await textsOf(url, '/a/me', '/loose')).toEqual(['vague', 'loose']);
  });

  test('a route for GET leaves HEAD to a route for HEAD', async () => {
    const { url } = await served([
      route('a', 'text', { method: 'get' }),
      route('a', { statusCode: 204, body: '' }, { method: 'head', uuid: 'head' }),
    ]);
    expect((await call(`${url}/a`, { method: 'HEAD' })).status).toBe(204);
  });
});

describe('choosing a response', () => {
  const ruled = (...rules) => ({ body: 'yes', rules });
  const BODY = { n: 5, name: 'Ada', none: null, empty: [], tags: ['a', 'b'], 'a.b': 1 };
  const data = [
    bucket('Settings', { open: true }),
    bucket('Schema', { required: ['name'] }),
    bucket('Copy', `{"open": {{data 'Settings' 'open'}} }`),
  ];

  test.for([
    [rule('body', 'n', 'equals', '5'), 'yes'],
    [rule('body', 'tags', 'equals', 'b'), 'yes'],
    [rule('body', 'a\\.b', 'equals', '1'), 'yes'],
    [rule('body', '$.tags[1]', 'equals', 'b'), 'yes'],
    [rule('body', '', 'regex', '"n":5'), 'yes'],
    [rule('body', 'name', 'regex', '^a'), 'no'],
    [rule('body', 'name', 'regex_i', '^a'), 'yes'],
    [rule('body', 'missing', 'equals', ''), 'no'],
    [rule('body', 'missing', 'null'), 'yes'],
    [rule('body', 'none', 'null'), 'yes'],
    [rule('body', 'name', 'null', '', { invert: true }), 'yes'],
    [rule('body', 'empty', 'empty_array'), 'yes'],
    [rule('body', 'tags', 'array_includes', 'a'), 'yes'],
    [rule('body', 'name', 'array_includes', 'A'), 'no'],
    [rule('body', '', 'valid_json_schema', 'Schema'), 'yes'],
    [rule('query', '', 'valid_json_schema', 'Schema'), 'no'],
    [rule('body', "{{queryParam 'field'}}", 'equals', "{{urlParam 'id'}}"), 'yes'],
    [rule('body', 'n', 'regex', "^{{urlParam 'id'}}$"), 'yes'],
    [rule('query', 'field', 'equals', 'n'), 'yes'],
    [rule('params', 'id', 'equals', '5'), 'yes'],
    [rule('header', 'X-KEY', 'equals', 'k'), 'yes'],
    [rule('cookie', 'theme', 'equals', 'dark'), 'yes'],
    [rule('method', '', 'equals', 'post'), 'yes'],
    [rule('path', '', 'equals', '/a/5'), 'yes'],
    [rule('path', '', 'equals', '/a/:id'), 'yes'],
    [rule('path', '', 'regex', 'field=n$'), 'yes'],
    [rule('data_bucket', 'Settings.open', 'equals', 'true'), 'yes'],
    [rule('data_bucket', '$.id-Settings.open', 'equals', 'true'), 'yes'],
    [rule('data_bucket', 'Copy.open', 'equals', 'true'), 'yes'],
    [rule('global_var', 'unset', 'null'), 'yes'],
    [rule('templating', "{{gt (bodyRaw 'n') 4}}", 'equals', 'true'), 'yes'],
    [rule('', '', 'null'), 'no'],
  ])('%j: %s', async ([given, expected]) => {
    const { url } = await served(route('a/:id', ['no', ruled(given)]), { data });
    const sent = { 'Content-Type': 'application/json', 'X-Key': 'k', Cookie: 'theme=dark' };
    expect((await post(`${url}/a/5?field=n`, JSON.stringify(BODY), sent)).text).toBe(expected);
  });

  test('rules become a when, and the default comes last', async () => {
    const rules = [rule('query', 'a', 'equals', '1'), rule('header', 'X-B', 'regex', '^b')];
    const responses = [
      { label: 'Usual', body: '', default: true },
      { statusCode: 400, body: '', rules, rulesOperator: 'AND' },
      { statusCode: 400, body: '', rules },
    ];
    expect((await translated(route('a', responses))).mocks[0].responses).toEqual([
      { name: '400', when: 'query.a == "1" && header["X-B"] matches "^b"', code: 400 },
      { name: '400 (2)', when: '(query.a == "1" || header["X-B"] matches "^b")', code: 400 },
      { name: 'Usual' },
    ]);
  });

  test('JSON that is sent as text has no fields', async () => {
    const responses = ["no {{body 'n' 'field'}}", ruled(rule('body', 'n', 'equals', '5'))];
    const { url } = await served(route('a', responses));
    expect((await post(`${url}/a`, '{"n":5}', { 'Content-Type': 'text/plain' })).text).toBe(
      'no field',
    );
  });

  const second = ruled(rule('request_number', '', 'equals', '2'));
  const onQuery = ruled(rule('query', 'q', 'equals', '1'));
  test.for([
    [null, ['first', { body: 'usual', default: true }], ['usual', 'usual', 'usual']],
    [null, ['no', second], ['no', 'yes', 'no']],
    ['SEQUENTIAL', ['a', onQuery], ['a', 'yes', 'a']],
    ['DISABLE_RULES', ['no', onQuery], ['no', 'no', 'no']],
    ['FALLBACK', ['no', onQuery], ['real', 'real', 'yes']],
  ])('the mode %s', async ([responseMode, responses, expected]) => {
    const { url } = await served(route('a', responses, { responseMode }));
    expect(await textsOf(url, '/a', '/a', '/a?q=1')).toEqual(expected);
  });

  test('RANDOM is a pick', async () => {
    const { mocks } = await translated(route('a', ['1', '2'], { responseMode: 'RANDOM' }));
    expect(mocks[0]).toMatchObject({ pick: 'random', responses: [{ raw: '1' }, { raw: '2' }] });
  });
});

describe('older files', () => {
  test('the oldest route is its own response', async () => {
    const oldest = { method: 'get', statusCode: '404', contentType: 'text/csv', body: 'a,b' };
    const { url, warnings } = await serveForeign({
      'env.json': {
        endpointPrefix: '',
        running: false,
        routes: [
          { ...oldest, endpoint: 'a', customHeaders: headers({ 'X-A': '1' }), file: null },
          { ...oldest, endpoint: 'b', file: { path: 'b.txt', sendAsBody: true } },
        ],
      },
      'b.txt': 'from a file',
    });
    expect(await call(`${url}/a`)).toMatchObject({
      status: 404,
      headers: { 'content-type': 'text/csv', 'x-a': '1' },
    });
    expect([await textsOf(url, '/a', '/b'), warnings]).toEqual([['a,b', 'from a file'], []]);
  });

  test('keys that later versions renamed', async () => {
    const rules = [{ target: 'query', modifier: 'a', value: '^1', isRegex: true }];
    const { mocks, config, warnings } = await translated(
      [
        route('a', ['1', { rules }], { enabled: false }),
        route('b', ['1', '2'], { sequentialResponse: true }),
        route('c', ['1', '2'], { randomResponse: true }),
        route('d', { filePath: 'd.png', sendFileAsBody: true }),
      ],
      { lastMigration: 14, https: true },
      { 'd.png': 'png' },
    );
    expect([config.mappings[0].from, warnings]).toEqual(['https://localhost:3001', []]);
    expect(mocks).toMatchObject([
      { enabled: false, responses: [{ when: 'query.a matches "^1"' }, { raw: '1' }] },
      { pick: 'cycle' },
      { pick: 'random' },
      { response: { file: './d.png' } },
    ]);
  });

  test('each environment of an export has its own port and buckets', async () => {
    const entry = (name) => ({
      type: 'environment',
      item: environment(route('a', "{{data 'Name'}}"), { data: [bucket('Name', name)] }),
    });
    const data = [entry('one'), entry('two'), { type: 'route', item: {} }];
    const { urls, warnings } = await serveForeign({ 'a.json': { source: 'mockoon:1.9.0', data } });
    expect([await textsOf(urls[0], '/a'), await textsOf(urls[1], '/a')]).toEqual([
      ['one'],
      ['two'],
    ]);
    expect(warnings.join()).toMatch(/so 3002 is used/);
    expect(warnings.join()).toMatch(/this is no environment/);
  });
});

describe('proxy mode', () => {
  test('forwards the rest, without the prefix and with its headers', async () => {
    const api = await upstream();
    const proxy = environment(route('a', 'mock'), {
      port: 0,
      endpointPrefix: 'v1',
      proxyMode: true,
      proxyHost: api.url,
      proxyRemovePrefix: true,
      proxyReqHeaders: headers({ 'X-Key': 'k' }),
      proxyResHeaders: headers({ 'X-Back': 'b' }),
    });
    const { url } = await run(`${folderWith({ 'env.json': JSON.stringify(proxy) })}/env.json`);
    expect(await textsOf(url, '/v1/a', '/v1/b/c?d=1')).toEqual(['mock', 'real']);
    expect(api.seen).toMatchObject([{ url: '/b/c?d=1', headers: { 'x-key': 'k' } }]);
    expect((await call(`${url}/v1/b`)).headers['x-back']).toBe('b');
  });

  test('has the latency on its mapping, and so only once', async () => {
    const more = { proxyMode: true, proxyHost: 'http://localhost:1', latency: 20 };
    const { config, mocks } = await translated(route('a', { body: '' }), more);
    expect([config.mappings[0].delay, mocks[0].response]).toEqual(['20ms', {}]);
  });
});

describe('what cannot be translated', () => {
  const proxy = { proxyMode: true, proxyHost: 'http://localhost:1' };
  test.for([
    [{ hostname: '0.0.0.0' }, '--listen 0.0.0.0'],
    [{ headers: headers({ 'Access-Control-Allow-Origin': '*' }) }, "--cors-origin '*'"],
    [{ headers: headers({ 'no name': '1' }) }, 'is no header name'],
    [{ cors: false }, 'answered anyway'],
    [{ port: 70_000 }, 'this is no port'],
    [{ latncy: 1 }, 'Did you mean "latency"?'],
    [{ proxyMode: true, proxyHost: 'nowhere' }, 'Pass one with --to'],
    [
      { ...proxy, proxyResHeaders: headers({ 'Access-Control-Allow-Origin': '*' }) },
      '--cors-origin',
    ],
    [{ ...proxy, proxyReqHeaders: headers({ A: '{{uuid}}' }) }, 'without a template'],
    [{ tlsOptions: { enabled: true, type: 'PFX', pfxPath: 'a.pfx' } }, 'only PEM files'],
    [{ data: [bucket('A', '{{#if}')] }, 'The bucket stays empty'],
  ])('%j gets a warning', async ([more, words]) => {
    const { warnings, config } = await translated(route('a', ''), more);
    expect(warnings).toEqual([expect.stringContaining(words)]);
    expect([config.listen, config.mappings[0].cors]).toEqual([undefined, undefined]);
  });

  test.for([
    [route('a', '{{#if true}}'), 'is never closed'],
    [route('a', '{{> part}}'), 'no partials'],
    [route('a', "{{faker 'no.such'}}"), 'unknown faker method'],
    [route('a', []), 'has no response'],
    [route('a', '', { responseMode: 'ODD' }), 'unknown mode'],
    [route('a', '', { type: 'odd' }), 'unknown route type'],
    [route('a', ['', { rules: [rule('odd', '', 'null')] }]), 'unknown rule target'],
    [route('a', ['', { rules: [rule('body', '', 'odd')] }]), 'unknown operator'],
    [route('a', ['', { rules: [rule('body', '', 'regex', '(')] }]), 'no regular expression'],
  ])('%j answers 501', async ([given, words]) => {
    const { url, warnings, api } = await served([given, route('b', 'fine')]);
    const answer = await call(`${url}/a`);
    expect([answer.status, api.seen, await textsOf(url, '/b')]).toEqual([501, [], ['fine']]);
    expect(answer.json().message).toContain(words);
    expect(warnings).toEqual([expect.stringMatching(/^env\.json:\d+:\d+ /)]);
  });

  test('a value of the wrong shape never stops the load', async () => {
    const keys = {
      environment: ['port', 'headers', 'data', 'folders', 'rootChildren', 'endpointPrefix'],
      route: ['endpoint', 'method', 'type', 'responses', 'responseMode', 'documentation'],
      response: ['body', 'statusCode', 'latency', 'rules', 'headers', 'filePath', 'callbacks'],
    };
    const odd = (names) =>
      fc.dictionary(fc.constantFrom(...names), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 });
    const property = fc.asyncProperty(
      ...Object.values(keys).map(odd),
      async (outer, own, response) => void (await translated(route('a', response, own), outer)),
    );
    await fc.assert(property, { numRuns: 100, seed: 1 });
  });
});

test.for([
  [environment([]), true],
  [{ routes: [{ endpoint: 'a', responses: [] }] }, true],
  [{ source: 'mockoon:1.9.0', data: [] }, true],
  [{ routes: [{ path: '/a' }] }, false],
  [{ mappings: [] }, false],
])('%j is recognised: %s', ([document, expected]) => {
  expect(isMockoon(document)).toBe(expected);
});

test('the YAML of an import behaves as the file does', async () => {
  const seen = { body: "{{data 'Items' '0.name'}}", rules: [rule('query', 'q', 'equals', '1')] };
  const routes = [
    route('items', { bodyType: 'DATABUCKET', databucketID: 'id-Items' }, { type: 'crud' }),
    route('first', ['none', seen]),
  ];
  const files = { 'env.json': environment(routes, { data: [bucket('Items', [])] }) };
  expect((await translate(files)).warnings).toEqual([]);
  const { url } = await serveImported(files);
  await postJson(`${url}/items`, { name: 'tea' });
  expect(await textsOf(url, '/first?q=1', '/first')).toEqual(['tea', 'none']);
});
