import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { serveMocks } from '../support/servers.js';
import { answerTo, failureOf, messageIn, serveScripts } from './support.js';

const DUMP = 'res.setBody(Object.fromEntries(state.keys().map((name) => [name, state.get(name)])))';

test('the methods of state', async () => {
  const script = `
    state = 'ignored';
    state.set('a', { n: 1 });
    state.put('b', 2);
    state.set('c', () => {});
    state.get('a').n = 9;
    const seen = [state.get('a'), state.has('c'), state.getOrSet('b', 0), state.getOrSet('d', [])];
    seen.push(state.increment('b'), state.increment('e', 0.5), state.push('d', 'x'), state.get('d'));
    state.delete('a');
    seen.push(state.keys().sort());
    state.clear();
    res.setBody([...seen, state.keys()]);`;
  expect((await answerTo(script)).text).toBe('[{"n":1},false,2,[],3,0.5,1,["x"],["b","d","e"],[]]');
});

test('a script shares the state with other mocks', async () => {
  const { url } = await serveMocks(
    { path: '/count', state: { increment: 'calls' }, response: { code: 204 } },
    { path: '/read', response: { script: 'res.setBody(state.increment("calls", 2n ** 60n))' } },
  );
  await call(`${url}/count`);
  expect((await call(`${url}/read`)).text).toBe('1152921504606846977');
});

test('a value goes when its time to live is over', async () => {
  const set = 'state.set("brief", 1, 0.02); state.set("long", 2, 600); state.set("lasting", 3)';
  const { url } = await serveScripts({ set, dump: DUMP });
  await call(`${url}/set`);
  await expect
    .poll(async () => (await call(`${url}/dump`)).json())
    .toEqual({ long: 2, lasting: 3 });
});

test('a throw takes back the changes', async () => {
  const script = 'state.increment("n"); state.push("l", 1); if (req.query.fail) throw 1';
  const { url } = await serveScripts({ it: script, dump: DUMP });
  await call(`${url}/it`);
  expect((await call(`${url}/it?fail`)).status).toBe(500);
  expect((await call(`${url}/dump`)).json()).toEqual({ n: 1, l: [1] });
});

test('concurrent scripts lose no update, and each prints once', async () => {
  const script =
    'const n = (state.get("n") ?? 0) + 1; state.set("n", n); console.log(n); res.body = n';
  const { url, events } = await serveScripts({ it: script });
  const answers = await Promise.all(Array.from({ length: 60 }, () => call(`${url}/it`)));
  const all = Array.from({ length: 60 }, (_, at) => at + 1);
  const sorted = (texts) => texts.map(Number).sort((a, b) => a - b);
  expect(sorted(answers.map(({ text }) => text))).toEqual(all);
  await expect.poll(() => sorted(events.exchanges.flatMap(({ output }) => output))).toEqual(all);
});

test.for([
  ['state.get("")', 'must be a text that is not empty, not ""'],
  ['state.set("a", 1, "1h")', 'a number of seconds over 0, not "1h"'],
  ['state.set("a", "x"); state.increment("a")', '"a" in the state is "x", which is no number'],
  ['state.set("a", 1); state.push("a", 2)', '"a" in the state is 1, which is no list'],
  ['const a = {}; a.a = a; state.set("a", a)', 'circular'],
])('%s is refused', async ([script, reason]) => {
  expect(await failureOf(script)).toContain(reason);
});

test('a limit of the state fails the script on its line', async () => {
  const it = 'for (const name of "abc") {\n  state.set(name, 1);\n}';
  const { url } = await serveScripts({ it, dump: DUMP }, { limits: { 'state-keys': 2 } });
  expect(messageIn(await call(`${url}/it`))).toMatch(/^500 .*line 2: .*2 keys.*limits.state-keys/);
  expect((await call(`${url}/dump`)).json()).toEqual({});
});
