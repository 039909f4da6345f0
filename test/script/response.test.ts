import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { serveMocks } from '../support/servers.js';
import { answerTo, failureOf, serveScripts } from './support.js';

const JSON_TYPE = 'application/json; charset=utf-8';
const PLAIN = 'text/plain; charset=utf-8';

test.for([
  ['', '', undefined],
  ['res.body = { a: 1 }; res.body.b = "é"', '{"a":1,"b":"é"}', JSON_TYPE],
  ['res.setBody(JSON.stringify([1]))', '[1]', JSON_TYPE],
  ['res.setBody(null)', 'null', JSON_TYPE],
  ['res.setBody(0)', '0', PLAIN],
  ['res.setBody("<html><p>hi")', '<html><p>hi', PLAIN],
  ['xmlbuilder.create("a").end(); res.setBody("<?xml ?><b/>")', '<?xml ?><b/>', PLAIN],
  ['res.setHeader("content-type", "text/html"); res.setBody("<p>")', '<p>', 'text/html'],
  ['res.setHeader("Content-Length", 1); res.setBody("four")', 'four', PLAIN],
  ['res.setBody(await Promise.resolve("late")); return; res.setBody("no")', 'late', PLAIN],
])('the body and type of: %s', async ([script, text, type]) => {
  const answer = await answerTo(script);
  expect([answer.status, answer.text, answer.headers['content-type']]).toEqual([200, text, type]);
});

test('a typed array is sent as its bytes', async () => {
  const answer = await answerTo('res.setBody(Uint8Array.of(9, 0, 200, 255).subarray(1))');
  expect([...answer.bytes]).toEqual([0, 200, 255]);
});

test("the response's own code and headers are where res starts", async () => {
  const script = `
    res.setBody([res.status, res.getHeader('x-kept'), res.hasHeader('X-None')]);
    res.status += 1;
    res.addHeaders({ 'X-Added': ['b', 'c'] });
    res.setHeaders({ 'x-replaced': 2, 'X-Removed': [] });`;
  const own = { 'X-Kept': '{{method}}', 'X-Added': 'a', 'X-Replaced': '1', 'X-Removed': '1' };
  const { url } = await serveMocks({ path: '/', response: { code: 201, headers: own, script } });
  const { status, headers, json } = await call(url);
  expect([status, json()]).toEqual([202, [201, ['GET'], false]]);
  expect(headers).toMatchObject({ 'x-kept': 'GET', 'x-added': 'a, b, c', 'x-replaced': '2' });
  expect(headers).not.toHaveProperty('x-removed');
});

test.for([
  ['res.setStatus(101)', 'from 200 to 599, not 101, which cannot end an answer'],
  ['res.status = "404"', 'from 200 to 599, not "404"'],
  ['res.statusCode = 404', 'Use res.status'],
  ['res.setHeader("A b", 1)', '"A b" is no header name'],
  ['res.addHeader("A", "1\\r\\nB: 2")', 'the header A must be one line of text'],
  ['const a = []; a.push(a); res.setBody(a)', 'circular'],
  ['res.setBody(Promise.resolve(1))', 'Put "await" before it'],
])('%s is refused', async ([script, reason]) => {
  const failure = await failureOf(script);
  expect(failure).toContain('500 The mock it failed: its script threw at line 1: TypeError: ');
  expect(failure).toContain(reason);
});

test('headers are checked again outside the sandbox', async () => {
  const unchecked = (call) =>
    `RegExp.prototype.test = function () { return this.source[0] === '^' }; ${call}`;
  const answer = await answerTo(unchecked('res.setHeader("A", "1\\r\\nB: 2")'));
  expect([answer.headers.a, answer.headers.b]).toEqual(['1 B: 2', undefined]);
  expect(await failureOf(unchecked('res.setHeader("A: 1\\r\\nB", 2)'))).toMatch(/^500 .*built-in/);
});

test('a returned value is not sent, and the log says so', async () => {
  const { url, notes } = await serveScripts({ it: 'return { a: 1 }' });
  expect((await call(`${url}/it`)).text).toBe('');
  await expect.poll(notes).toEqual([expect.stringContaining('Use res.setBody(value)')]);
});

test('console output reaches the log, from a script that fails too', async () => {
  const script = 'console.log("n is", 1, { a: [2n] }, undefined); console.error(new Error("x")); y';
  const { url, events } = await serveScripts({ it: script });
  expect((await call(`${url}/it`)).status).toBe(500);
  await expect
    .poll(() => events.exchanges[0]?.output)
    .toEqual(['n is 1 {"a":[2]} undefined', 'Error: x']);
});

test('console output is cut at 10,000 characters', async () => {
  const script = 'for (let n = 0; n < 9; n++) console.log("x".repeat(6000))';
  const { url, events } = await serveScripts({ it: script });
  await call(`${url}/it`);
  await expect
    .poll(() => events.exchanges[0]?.output)
    .toEqual(['x'.repeat(6000), 'x'.repeat(4000), '(cut off at 10,000 characters)']);
});

test('bytes can be given in Base64', async () => {
  const answer = await answerTo('res.setBase64("AP+A")');
  expect([...answer.bytes]).toEqual([0, 255, 128]);
  expect(answer.headers['content-type']).toBe('application/octet-stream');
});
