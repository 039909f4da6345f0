import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { call, finish, open } from '../support/client.js';
import { folderWith, freePort, run, upstream } from '../support/servers.js';

const config = (text, more = '', port = 0) =>
  `mappings:\n  - from: http://localhost:${port}\n    mocks:\n      - {path: /, response: {raw: ${text}}}\n${more}`;

async function watched(files) {
  const folder = folderWith(files);
  const running = await run(join(folder, 'mockover.yaml'), { watch: true });
  return {
    ...running,
    at: (name) => join(folder, name),
    save: (text, name = 'mockover.yaml') => writeFileSync(join(folder, name), text),
    answer: (path = '/') => expect.poll(async () => (await call(running.url + path)).text),
  };
}

test('a bad save leaves the last good config serving, and the next good one applies', async () => {
  const { save, answer, events } = await watched({ 'mockover.yaml': config('one') });
  save(config('two, dealy: 1'));
  await expect.poll(() => events.failures[0]).toMatch(/mockover.yaml:4:\d+ {2}unknown key "dealy"/);
  await answer().toBe('one');
  save(config('three'));
  await answer().toBe('three');
});

test('five saves by rename give five reloads, and a burst gives one', async () => {
  const { save, at, answer, events } = await watched({ 'mockover.yaml': config('v0') });
  for (const version of [1, 2, 3, 4, 5]) {
    save(config(`v${version}`), 'draft');
    renameSync(at('draft'), at('mockover.yaml'));
    await answer().toBe(`v${version}`);
  }
  await sleep(200);
  expect(events.reloads).toBe(5);

  for (const version of [6, 7, 8]) save(config(`v${version}`));
  await answer().toBe('v8');
  await sleep(200);
  expect(events.reloads).toBe(6);
});

test('editing, adding and deleting included files all show, in a folder made later too', async () => {
  const { save, at, answer } = await watched({
    'mockover.yaml': config('x', '    include: mocks/**/*.yaml'),
  });
  const mock = (text) => `- {path: /a, response: {raw: ${text}}}`;
  mkdirSync(at('mocks/deep'), { recursive: true });
  save(mock('added'), 'mocks/deep/a.yaml');
  await answer('/a').toBe('added');
  save(mock('edited'), 'mocks/deep/a.yaml');
  await answer('/a').toBe('edited');
  rmSync(at('mocks/deep/a.yaml'));
  await answer('/a').toContain('Not Mocked');
});

test('an include that is missing at first is picked up when it appears', async () => {
  const { save, answer, events } = await watched({ 'mockover.yaml': config('one') });
  save(config('two', '    include: later.yaml'));
  await expect.poll(() => events.failures.length).toBe(1);
  save('[]', 'later.yaml');
  await answer().toBe('two');
});

test('a config that is deleted and comes back is read again', async () => {
  const { save, at, answer, events } = await watched({ 'mockover.yaml': config('one') });
  rmSync(at('mockover.yaml'));
  await expect.poll(() => events.failures[0]).toContain('does not exist');
  save(config('two'));
  await answer().toBe('two');
});

test('polling sees a save', async () => {
  const { save, answer } = await watched({ 'mockover.yaml': config('one', 'watch: poll') });
  save(config('changed', 'watch: poll'));
  await answer().toBe('changed');
});

test('an open stream survives, even when its port is given up', async () => {
  const streams = [];
  const api = await upstream(
    (_request, response) => streams.push(response) && response.write('before '),
  );
  const { save, url, events } = await watched({
    'mockover.yaml': config('one', `    to: ${api.url}`),
  });
  const response = await open(`${url}/stream`);

  const port = await freePort();
  save(config('moved', '', port));
  await expect.poll(() => events.reloads).toBe(1);
  expect((await call(`http://localhost:${port}`)).text).toBe('moved');
  await expect(call(url)).rejects.toThrow('ECONNREFUSED');
  streams[0].end('after');
  expect((await finish(response)).text).toBe('before after');
});

test('a move to a busy port changes nothing', async () => {
  const { save, answer, events } = await watched({ 'mockover.yaml': config('one') });
  save(config('two', '', (await upstream()).port));
  await expect.poll(() => events.failures[0]).toContain('already in use');
  await answer().toBe('one');
});
