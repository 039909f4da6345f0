import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { begin, call } from '../support/client.js';
import { serving } from '../support/command.js';
import { folderWith, upstream } from '../support/servers.js';
import { failureOf, messageIn, posting, resultOf, serveScripts } from './support.js';

test('nothing of the host is in reach', async () => {
  const names = ['process', 'require', 'fetch', 'Buffer', 'WebAssembly', 'std', 'os'];
  const seenFrom = (from) =>
    `${JSON.stringify(names)}.filter((name) => ${from}.constructor('return typeof ' + name)() !== 'undefined')`;
  const all = ['req.getHeader', 'state.get', 'console.log', 'faker.string.uuid'].map(seenFrom);
  expect(await resultOf(`[${all}].flat()`)).toEqual([]);
});

test('each run starts with new declarations and no leftover globals', async () => {
  const script = `
    const seen = [typeof implicit, typeof globalThis.named, typeof parseInt, declared, typeof pinned];
    var declared = 1;
    implicit = globalThis.named = parseInt = 1;
    if (req.query.pin) Object.defineProperty(globalThis, 'pinned', { value: 1 });
    res.setBody(seen);`;
  const { url } = await serveScripts({ it: script });
  for (const query of ['', '?pin', '']) {
    expect((await call(`${url}/it${query}`)).text).toBe(
      '["undefined","undefined","function",null,"undefined"]',
    );
  }
});

test('a script cannot change what another sees, even one with the same text', async () => {
  const script = 'res.setBody([typeof [].mark, typeof _.mark]); Array.prototype.mark = _.mark = 1';
  const { url } = await serveScripts({ a: script, b: script });
  await call(`${url}/a`);
  expect((await call(`${url}/b`)).json()).toEqual(['undefined', 'undefined']);
});

/** Runs `fault` only when asked to, so that the same script can be seen to recover. */
const recovering = (fault) => `
  console.log('begun');
  res.setBody(state.increment('runs'));
  if (req.query.fail) { ${fault} }`;

async function expectRecovery(fault, limits, message) {
  const { url, events } = await serveScripts({ it: recovering(fault) }, { limits });
  expect(messageIn(await call(`${url}/it?fail`))).toContain(`500 The mock it failed: ${message}`);
  expect((await call(`${url}/it`)).text).toBe('1');
  expect(events.exchanges[0].output).toEqual(['begun']);
}

test.for([
  'for (;;) {}',
  'for (;;) try { for (;;) {} } catch {}',
  'for (;;) await 1',
  'for (;;) state.increment("runs")',
  '/(a+)+$/.test("a".repeat(60) + "b")',
  'Array.prototype.indexOf.call({ length: 2 ** 50 }, 1)',
])('%s is stopped, and changes nothing', (fault) =>
  expectRecovery(fault, { 'script-time': '500ms' }, 'its script ran for over 0.5s'),
);

test.for([
  'const all = []; for (;;) all.push(new Array(1e5).fill(0))',
  'let all = {}; for (;;) all = { all }',
  'const all = []; for (;;) try { all.push(new ArrayBuffer(1e6)) } catch {}',
  'new ArrayBuffer(1e9)',
])('%s runs out of memory, and changes nothing', (fault) =>
  expectRecovery(
    fault,
    { 'script-memory': '8mb', 'script-time': '30s' },
    'its script needs over 8 MB of memory',
  ),
);

test('endless recursion is an ordinary error', async () => {
  expect(await failureOf('const f = () => f() + 1;\nf()')).toMatch(/line 1: .*stack overflow/);
});

test("one request's garbage does not count against the next", async () => {
  const it = 'const loop = { text: req.body + 1 }; loop.loop = loop; res.setBody(loop.text.length)';
  const { url } = await serveScripts({ it }, { limits: { 'script-memory': '8mb' } });
  for (let turn = 0; turn < 40; turn++) {
    expect((await call(`${url}/it`, posting('x'.repeat(1e6)))).text).toBe('1000001');
  }
});

test('while many requests hang in one script, other scripts and the upstream answer', async () => {
  const api = await upstream();
  const { url, events } = await serveScripts(
    { hangs: 'for (;;) {}', works: 'res.setBody("fine")' },
    { limits: { 'script-time': '1h' } },
    { to: api.url },
  );
  for (let count = 0; count < 10; count++) begin(`${url}/hangs`).end();
  expect((await call(`${url}/other`)).text).toBe('real');
  expect((await call(`${url}/works`)).text).toBe('fine');
  expect(events.exchanges.filter(({ mockId }) => mockId === 'hangs')).toEqual([]);
});

test('a program ends by itself after close, with a script still running', async () => {
  const program = `
    import { start } from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url).href)};
    const mocks = [{ path: '/', response: { script: 'while (req.query.hang); res.body = 7' } }];
    const mappings = [{ from: 'http://localhost:0', mocks }];
    const proxy = await start({ limits: { 'script-time': '1h' }, mappings });
    await fetch(proxy.url);
    fetch(proxy.url + '?hang').catch(() => {});
    console.log(await (await fetch(proxy.url)).text());
    await proxy.close();`;
  const args = ['--input-type=module', '-e', program];
  const ended = await promisify(execFile)(process.execPath, args, { timeout: 50_000 });
  expect(ended).toEqual({ stdout: '7\n', stderr: '' });
});

test('the command runs a script and prints its output', async () => {
  const mocks = [{ path: '/', response: { script: 'console.log("hi"); res.body = _.range(2)' } }];
  const config = JSON.stringify({ mappings: [{ from: 'http://localhost:0', mocks }] });
  const running = await serving([], { cwd: folderWith({ 'mockover.json': config }) });
  expect((await call(running.url)).json()).toEqual([0, 1]);
  await expect.poll(() => running.out).toContain('│ hi');
});
