import { describe, expect, test } from 'vitest';
import { call, postJson } from '../support/client.js';
import { upstream } from '../support/servers.js';
import { MOCKS, PLAIN, reply, serveOne, status, translateOne } from './camouflage-support.js';
import { serveForeign, serveImported } from './support.js';

const either = (test, yes, no) => `{{#${test}}}\n${yes}{{else}}\n${no}{{/${test.split(' ')[0]}}}\n`;
const JSON_TYPE = { 'Content-Type': 'application/json' };

describe('a file becomes', () => {
  test.for([
    ['a status and a body', status(201, '{"a":  1}'), { code: 201, raw: '{"a":  1}' }],
    ['JSON by default', reply('ok'), { headers: JSON_TYPE, raw: 'ok' }],
    ['no body', 'HTTP/1.1 204 No Content', { code: 204 }],
    [
      'headers, without those of a connection',
      'HTTP/2 200\r\nA: b:c\r\nA: d\r\ncontent-length: 9\r\nContent-Encoding: gzip\r\n\r\n[]\r\n',
      { headers: { A: ['b:c', 'd'] }, raw: '[]' },
    ],
    ['the answer after an interim one', `HTTP/1.1 100 Continue\n\n${status(202)}`, { code: 202 }],
    ['a body that speaks of HTTP', reply('["HTTP is ===="]'), { raw: '["HTTP is ===="]' }],
    ['a delay', reply('', 'Response-Delay: 250'), { delay: '250ms' }],
    [
      'a range of delays',
      reply('', 'Response-Delay: {{num_between lower=5 upper=9}}'),
      { delay: '5ms..9ms' },
    ],
    ['a closed connection', reply('{{fault type="ERR_EMPTY_RESPONSE"}}'), { fault: 'close' }],
    ['a cut body', reply('{{fault type="ERR_CONTENT_LENGTH_MISMATCH"}}'), { fault: 'truncate' }],
    [
      'a forward',
      reply('{{#proxy}}{"target": "http://localhost:1/v2/", "changeOrigin": true}{{/proxy}}'),
      { forward: { to: 'http://localhost:1/v2' } },
    ],
  ])('%s', async ([, text, response]) => {
    expect(await translateOne(text)).toEqual({ answer: { response }, warnings: [] });
  });

  test('a response for each branch of a condition', async () => {
    const chain = `{{#is request.query.plan 'gold'}}\n${status(200)}{{else if request.headers.x-key}}\n${status(402)}{{else}}\n${status(401)}{{/is}}`;
    expect((await translateOne(chain)).answer.responses).toEqual([
      { when: 'query.plan == "gold"' },
      { when: 'header["x-key"]', code: 402 },
      { code: 401 },
    ]);
  });

  test('a choice by chance', async () => {
    const { answer } = await translateOne(`${status(201)}========\n${status(503)}====\n`);
    expect(answer).toEqual({ pick: 'random', responses: [{ code: 201 }, { code: 503 }] });
  });

  test.for([
    ['"<=" 1', 10],
    ['"<" 4', 30],
    ['">" 8', 20],
    ['">=" 2.5', 80],
    ['7', 10],
    ['"not" 7', 90],
  ])('weights, for a draw that is %s', async ([comparison, weight]) => {
    const test = `is (num_between lower=1 upper=10) ${comparison}`;
    const text = either(test, reply('{{fault type="ERR_EMPTY_RESPONSE"}}\n'), status(201));
    expect((await translateOne(text)).answer).toEqual({
      pick: 'random',
      responses: [
        { weight, fault: 'close' },
        { weight: 100 - weight, code: 201 },
      ],
    });
  });

  test.for([
    ['{"a": 1}', { code: 404, raw: '{"a": 1}' }, /no line such as "HTTP/],
    [`# cups\n${status(201)}`, { code: 201 }, /"# cups" is no header/],
    [reply('[]', 'A B: 1', 'C: 2'), { headers: { C: '2' }, raw: '[]' }, /"A B: 1" is no header/],
  ])('what it can, with a warning, for %j', async ([text, response, warning]) => {
    const warnings = [expect.stringMatching(warning)];
    expect(await translateOne(text)).toEqual({ answer: { response }, warnings });
  });
});

test.for([
  ['{{#if request.query.a}}', /^GET.mock:3:1 .*never closed/],
  ['a {{shout "a"}}', /^GET.mock:3:3 "shout" is no helper/],
  ['{{#pg query="x"}}1{{/pg}}', /needs a database/],
  ['{{> part}}', /no partials/],
  ['{{fault type="ERR_X"}}', /ERR_EMPTY_RESPONSE/],
  ['{{#is 1 "<>" 2}}{{/is}}', /operator of "is"/],
  ['{{capture from="air"}}', /cannot read from "air"/],
  ['{{capture from="path" regex="("}}', /regular expression/i],
  ['{{#proxy}}{"target": "{{request.query.to}}"}{{/proxy}}', /fixed http or https "target"/],
  ['{{import path="GET.mock"}}', /leads back/],
  ['{{import path="absent.mock"}}', /does not exist/],
])('%s gives a warning, and 501 in place of the real API', async ([body, reason]) => {
  const { url, api, warnings } = await serveForeign({ 'mocks/GET.mock': reply(body) }, MOCKS);
  expect(warnings).toEqual([expect.stringMatching(reason)]);
  expect((await call(url)).status).toBe(501);
  expect(api.seen).toEqual([]);
});

test('a delay that the request sets is left out with a warning', async () => {
  const { answer, warnings } = await translateOne(
    reply('[]', 'Response-Delay: {{request.query.d}}'),
  );
  expect(answer).toEqual({ response: { raw: '[]' } });
  expect(warnings).toEqual([expect.stringContaining('the delay is left out')]);
});

describe.for([serveForeign, serveImported])('way %#', (serve) => {
  test.for([
    ['if request.body.n', { n: 1 }, { n: 0 }],
    ['unless request.body.n', {}, { n: 1 }],
    ['is request.body.n 5', { n: '5' }, { n: 6 }],
    ['is request.body.n "===" 5', { n: 5 }, { n: '5' }],
    ['is request.body.n "!==" 5', { n: '5' }, { n: 5 }],
    ['is request.body.n "not" "a"', {}, { n: 'a' }],
    ['is request.body.n ">=" 10', { n: 10 }, { n: 9 }],
    ['is request.body.a "<" request.body.b', { a: 9, b: 10 }, { a: 2, b: 1 }],
    ['is request.body.n "in" "ab,cd"', { n: 'cd' }, { n: 'b' }],
    ['is "a" in request.body.n', { n: ['a'] }, { n: ['b'] }],
    ['is request.body.n.length 2', { n: [1, 1] }, { n: [1] }],
    ['is (capture from="body" using="jsonpath" selector="$.a[0].b") "x"', { a: [{ b: 'x' }] }, {}],
    ['is (capture from="body" using="jsonpath" selector="$..b") "x"', { a: { b: 'x' } }, { b: 1 }],
    ['if (capture from="body" using="jsonpath" selector="$..b")', { a: { b: 'x' } }, {}],
    [`is (capture from="body" using="regex" selector='"n": (\\d+)') 7`, { n: 7 }, { n: 8 }],
  ])('{{#%s}} chooses a response or a part of one', async ([condition, holds, fails]) => {
    const files = {
      'mocks/whole/POST.mock': either(condition, status(201), status(400)),
      'mocks/part/POST.mock': reply(either(condition, 'yes', 'no'), PLAIN),
    };
    const { url } = await serve(files, MOCKS);
    const outcome = async (body) => [
      (await postJson(`${url}/whole`, body)).status,
      (await postJson(`${url}/part`, body)).text,
    ];
    expect(await outcome(holds)).toEqual([201, 'yes']);
    expect(await outcome(fails)).toEqual([400, 'no']);
  });

  test.for([
    [String.raw`\/cups\/(.*)?`, '1.5/lid', '/cups/1.5/lid', '/cups/125/lid'],
    [String.raw`/cups/(\d+)`, '1', '/cups/1/lid', '/cups/12/lid'],
    ['^/cups/([^/]+)/lid$', 'a', '/cups/a/lid', '/cups/ab/lid'],
  ])('what %s finds in the path chooses a fault', async ([pattern, found, broken, sound]) => {
    const test = `is (capture from='path' regex='${pattern}') '${found}'`;
    const text = either(test, reply('{{fault type="ERR_EMPTY_RESPONSE"}}\n'), status(404));
    const { url } = await serve({ 'mocks/cups/__/lid/GET.mock': text }, MOCKS);
    await expect(call(url + broken)).rejects.toThrow('socket hang up');
    expect((await call(url + sound)).status).toBe(404);
  });

  test('conditions may stand in the status line and among the headers', async () => {
    const url = await serveOne(
      serve,
      'HTTP/1.1 {{#if request.query.a}}201{{else}}202{{/if}} OK\n' +
        '{{#if request.query.b}}\nX-B: {{request.query.b}}\n{{/if}}\nX-C: 1\n\n[]',
    );
    const [first, second] = [await call(`${url}?a=0`), await call(`${url}?b=2`)];
    expect([first.status, first.headers['x-b'], first.text]).toEqual([201, undefined, '[]']);
    expect(second).toMatchObject({ status: 202, headers: { 'x-b': '2', 'x-c': '1' } });
  });

  test('of conditions in a row the first that holds answers, and with none it is 404', async () => {
    const one = (name, code) => `{{#if request.query.${name}}}\n${status(code, '[]')}{{/if}}\n`;
    const url = await serveOne(serve, one('a', 201) + one('b', 202));
    expect(await call(`${url}?a=1&b=1`)).toMatchObject({ status: 201, text: '[]' });
    expect((await call(`${url}?b=1`)).status).toBe(202);
    expect(await call(url)).toMatchObject({ status: 404, servedBy: 'mock' });
  });

  test('the request may set the status', async () => {
    const url = await serveOne(serve, status("{{capture from='query' key='code'}}", '[]'));
    expect(await call(`${url}?code=418`)).toMatchObject({ status: 418, text: '[]' });
  });

  test('status, headers and body agree on a random condition', async () => {
    const side = (code) => `HTTP/1.1 ${code} OK\nX-Code: ${code}\n\n${code}\n`;
    const coin = 'is (randomValue type="NUMERIC" length=1) ">" 5';
    const url = await serveOne(serve, either(coin, side(200), side(500)));
    const seen = new Set();
    for (let turn = 0; turn < 60; turn++) {
      const { status, headers, text } = await call(url);
      seen.add(`${status} ${headers['x-code']} ${text}`);
    }
    expect([...seen].sort()).toEqual(['200 200 200', '500 500 500']);
  });

  test('"====" inside a branch chooses only there', async () => {
    const url = await serveOne(
      serve,
      either('if request.query.a', `${status(201)}====\n${status(202)}`, status(400)),
    );
    const seen = new Set();
    for (let turn = 0; turn < 40; turn++) seen.add((await call(`${url}?a=1`)).status);
    expect([...seen].sort()).toEqual([201, 202]);
    expect((await call(url)).status).toBe(400);
  });

  test('a piece that renders as nothing is not picked, and with no other it is 404', async () => {
    const one = (name, code) => `{{#if request.query.${name}}}\n${status(code)}{{/if}}\n`;
    const url = await serveOne(serve, `${one('a', 201)}====\n${one('b', 202)}`);
    expect((await call(`${url}?a=1`)).status).toBe(201);
    expect((await call(`${url}?b=1`)).status).toBe(202);
    expect(await call(url)).toMatchObject({ status: 404, servedBy: 'mock' });
  });

  test("a file is sent as it is, from the project's folder", async () => {
    const bytes = Buffer.from([0x89, 0, 0xff]);
    const url = await serveOne(serve, status(201, '{{file path="./art/a.png"}}'), {
      'art/a.png': bytes,
    });
    const headers = { 'content-type': 'image/png' };
    expect(await call(url)).toMatchObject({ status: 201, bytes, headers });
  });

  test('the request may name a file, but only inside its folder', async () => {
    const text = reply(
      "{{assign name='id' value=(capture from='query' key='id')}}\n" +
        "{{file path=(concat './data/' id '.json')}}",
    );
    const url = await serveOne(serve, text, { 'data/7.json': '[7]', 'other.json': '[0]' });
    expect((await call(`${url}?id=7`)).text).toBe('[7]');
    expect((await call(`${url}?id=../other`)).status).toBe(403);
  });

  test('a proxy forwards when its condition holds', async () => {
    const target = await upstream();
    const options = JSON.stringify({ target: target.url, headers: { 'X-Via': 'mock' } }, null, 2);
    const body = either('if request.query.live', `{{#proxy}}\n${options}\n{{/proxy}}\n`, '[]\n');
    const url = await serveOne(serve, reply(body, 'X-A: 1'));
    expect((await call(url)).text).toBe('[]');
    expect(await call(`${url}?live=1`)).toMatchObject({ text: 'real', headers: { 'x-a': '1' } });
    expect(target.seen).toMatchObject([{ url: '/it?live=1', headers: { 'x-via': 'mock' } }]);
  });
});
