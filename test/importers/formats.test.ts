import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { mockover, serving } from '../support/command.js';
import { errorsIn } from '../support/config.js';
import { folderWith, upstream } from '../support/servers.js';
import { serveForeign } from './support.js';

const routes = (path, body) => ({
  routes: [{ path, methods: ['GET'], conditions: [{ response: { status: 200, body } }] }],
});
const theirs = (path, body) => JSON.stringify(routes(path, body));

test('a file in no known format gets the list of formats, and a misspelt config does not', async () => {
  expect(await errorsIn('stubs: [{request: {}}]')).toEqual([
    expect.stringMatching(
      /^mockover.yaml:1:1 this file is in none of the formats: mockover, openapi, .*dotmock\. .*--format/,
    ),
  ]);
  expect((await errorsIn('mapings: []'))[0]).toContain('Did you mean "mappings"?');
});

test('--format settles a file that could be two', async () => {
  const both = { ...routes('/a', 'a'), log: { entries: [] } };
  const cwd = folderWith({ 'both.json': JSON.stringify(both) });
  expect((await mockover(['check', 'both.json'], { cwd })).err).toContain(
    'could be a har or a mocked file',
  );
  expect((await mockover(['check', 'both.json', '--format', 'Mocked'], { cwd })).out).toContain(
    '1 mock',
  );
  expect((await mockover(['check', 'both.json', '--format', 'mockon'], { cwd })).err).toMatch(
    /Did you mean "mock/,
  );
});

test('a path counts from the own folder, then the working directory, and "import" keeps it right', async () => {
  const cwd = folderWith({
    'a/own.json': theirs('/own', { include: 'x.txt' }),
    'a/far.json': theirs('/far', { include: 'y.txt' }),
    'a/x.txt': 'beside',
    'x.txt': 'wrong',
    'y.txt': 'in the working directory',
  });
  const api = await upstream();
  await mockover(['import', 'a', '--out', 'deep/er/all.yaml'], { cwd });
  for (const source of ['a', 'deep/er/all.yaml']) {
    const { url } = await serving([source, '--port', '0', '--to', api.url], { cwd });
    const texts = ['/own', '/far', '/else'].map(async (path) => (await call(url + path)).text);
    expect(await Promise.all(texts)).toEqual(['beside', 'in the working directory', 'real']);
  }
});

test('an included file brings its mocks and resources, and follows its edits', async () => {
  const crud = {
    conditions: [{ type: 'path', operator: 'starts_with', value: '/notes' }],
    action: { type: 'crud' },
  };
  const own = { path: '/own', response: { raw: 'own' } };
  const { app, url, folder } = await serveForeign({
    'mockover.yaml': { mappings: [{ from: 0, include: ['a.json', 'b.json'], mocks: [own] }] },
    'a.json': theirs('/a', 'one'),
    'b.json': [crud],
  });
  expect([(await call(`${url}/a`)).text, (await call(`${url}/notes`)).text]).toEqual(['one', '[]']);
  writeFileSync(join(folder, 'a.json'), theirs('/a', 'two'));
  await app.reload();
  expect((await call(`${url}/a`)).text).toBe('two');
});

test('a mistake that only compiling finds is a warning and a 501, and the rest is served', async () => {
  const [bad, good] = [routes('/bad', 'x'), routes('/good', 'fine')].map((one) => one.routes[0]);
  bad.conditions[0].response.status = 42;
  const { url, warnings } = await serveForeign({ 'm.json': { routes: [bad, good] } });
  expect(warnings).toEqual([
    expect.stringMatching(/^m.json:3:5 "code" must be a status code .* Its route answers 501\.$/),
  ]);
  expect([(await call(`${url}/bad`)).status, (await call(`${url}/good`)).text]).toEqual([
    501,
    'fine',
  ]);
});
