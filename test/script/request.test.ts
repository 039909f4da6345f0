import { expect, test } from 'vitest';
import { call, connectHttp2 } from '../support/client.js';
import { serveMocks } from '../support/servers.js';
import { answerTo, failureOf, messageIn, posting, resultOf, serveScripts } from './support.js';

test('req has the parts of the request', async () => {
  const script = 'res.setBody({ ...req.toJSON(), headers: req.headers["X-Tag"] })';
  const { url } = await serveMocks({ path: '/shelf/{name}/books', response: { script } });
  const answer = await call(`${url}/shelf/sci%20fi/books?by=ann&by=bo+b&page=2`, {
    method: 'PUT',
    body: 'café \0 ☕',
    headers: { 'X-Tag': ['a', 'b'], Cookie: 'theme=dark; seen=1; seen=2' },
  });
  expect(answer.json()).toEqual({
    method: 'PUT',
    url: `${url}/shelf/sci%20fi/books`,
    path: '/shelf/sci%20fi/books',
    host: 'localhost',
    queryString: 'by=ann&by=bo+b&page=2',
    pathParams: { name: 'sci fi' },
    pathSegments: ['shelf', 'sci%20fi', 'books'],
    headers: ['a', 'b'],
    cookies: { theme: ['dark'], seen: ['1', '2'] },
    query: { by: ['ann', 'bo b'], page: ['2'] },
    body: 'café \0 ☕',
  });
});

test('its methods find the first value, all values, or nothing', async () => {
  const script = `
    const look = (kind, name) => ['get', 'has'].map((verb) => req[verb + kind](name));
    res.setBody({
      found: [look('Header', 'x-TAG'), look('Cookie', 'c'), look('QueryParam', 'q'), look('PathParam', 'id')],
      all: [req.getHeaders('x-tag'), req.getCookies('c'), req.getQueryParams('q')],
      absent: ['Header', 'Cookie', 'QueryParam', 'PathParam'].flatMap((kind) => look(kind, 'constructor')),
    });`;
  const { url } = await serveMocks({ path: '/{id}', response: { script } });
  const headers = { 'X-Tag': ['a', 'b'], Cookie: 'c=3; c=4' };
  const { found, all, absent } = (await call(`${url}/7?q=1&q=2`, { headers })).json();
  expect(found.flat()).toEqual(['a', true, '3', true, '1', true, '7', true]);
  expect(all.map(String)).toEqual(['a,b', '3,4', '1,2']);
  expect(absent).toEqual([null, false, null, false, null, false, null, false]);
});

test('a header is found by its usual spelling under HTTP/2', async () => {
  const script = 'res.setBody([req.headers["X-Tag"], Object.keys(req.headers)])';
  const { url } = await serveScripts({ it: script }, {}, { from: 'https://localhost:0' });
  const answer = await connectHttp2(url).call('/it', { 'x-tag': 'a' });
  expect(answer.json()).toEqual([['a'], ['host', 'x-tag']]);
});

test.for([
  ['req.jsonBody.a', '{"a": [1]}', 'text/plain', [1]],
  ['[req.hasJsonBody(), req.bodyJSON]', '{"a"', 'application/json', [false, null]],
  ['req.bodyYAML', 'a: [1, two]', 'application/yaml', { a: [1, 'two'] }],
  ['req.bodyYAML', '{"a": 1}', 'application/json', null],
  [
    'req.formParameters',
    'a=1+2&b[]=x',
    'application/x-www-form-urlencoded',
    { a: '1 2', b: ['x'] },
  ],
  ['req.formParameters', '{"a": 1}', 'application/json', {}],
  ['req.graphQLRequest', '{"a": 1}', 'application/json', null],
])('%s of %s as %s', async ([expression, body, type, expected]) => {
  expect(await resultOf(expression, posting(body, type))).toEqual(expected);
});

test('graphQLRequest has the operation and its variables', async () => {
  const sent = { query: 'query Shelf($n: Int) { books(first: $n) { id } }', variables: { n: 2 } };
  expect(await resultOf('req.graphQLRequest', posting(JSON.stringify(sent)))).toEqual({
    ...sent,
    operationName: 'Shelf',
    type: 'query',
    fields: ['books'],
  });
});

test('jsonBody throws a SyntaxError for other text', async () => {
  expect(await failureOf('\nres.setBody(req.jsonBody)', posting('a=1'))).toMatch(
    /^500 .* threw at line 2: SyntaxError: .*JSON/,
  );
});

test('long integers survive the request, the state and the response', async () => {
  const script = `
    const { id, text } = req.jsonBody;
    state.set('order', { id });
    res.setBody({ next: state.get('order').id + 1n, text, own: JSON.stringify([id]) });`;
  const body = '{"id": -9007199254740995, "text": "a \\" 12345678901234567890"}';
  expect((await answerTo(script, posting(body))).text).toBe(
    '{"next":-9007199254740994,"text":"a \\" 12345678901234567890","own":"[-9007199254740995]"}',
  );
});

test('only a script that looks at the body is bound by its limit', async () => {
  const { url } = await serveScripts(
    { reads: 'const { body } = req; res.setBody(body)', ignores: 'res.setBody(req.method)' },
    { limits: { 'request-body': '1kb' } },
  );
  const large = posting('x'.repeat(2000));
  expect(messageIn(await call(`${url}/reads`, large))).toMatch(/^413 .*limits.request-body/);
  expect((await call(`${url}/ignores`, large)).text).toBe('POST');
});
