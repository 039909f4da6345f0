import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { call } from '../support/client.js';
import { mockover, serving } from '../support/command.js';
import { folderWith } from '../support/servers.js';

test('init writes a config that serves, and never overwrites one', async () => {
  const cwd = folderWith();
  expect((await mockover(['init'], { cwd })).out).toContain('curl http://localhost:3000/hello');
  const { url } = await serving(['--port', '0'], { cwd });
  expect((await call(`${url}/hello`)).json()).toEqual({ message: 'Hello from Mockover' });

  const again = await mockover(['init', '--to', 'https://api.example.com'], { cwd });
  expect([again.code, again.err]).toEqual([
    1,
    'mockover.yaml already exists. Edit it, or move it away.\n',
  ]);
  expect(readFileSync(join(cwd, 'mockover.yaml'), 'utf8')).toContain('# to:');
});

describe('check', () => {
  const checking = (response) => {
    const text = `mappings:\n  - from: https://localhost:1\n    mocks: [{path: /, response: ${response}}]`;
    const cwd = folderWith({ 'mockover.yml': text });
    return mockover(['check'], { cwd }).then((result) => ({ ...result, cwd }));
  };

  test('prints warnings and one summary line, and writes nothing', async () => {
    const { code, out, err, cwd } = await checking('{file: a.json}');
    expect([code, out]).toEqual([0, 'mockover.yml is valid: 1 mapping, 1 mock, 1 warning\n']);
    expect(err).toMatch(/^mockover.yml:3:40 {2}warning: a.json does not exist/);
    expect(existsSync(join(cwd, 'mockover'))).toBe(false);
  });

  test('exits with 1 on an error', async () => {
    const { code, err } = await checking('{cod: 1, dely: 1}');
    expect([code, err]).toEqual([1, expect.stringMatching(/"cod".*"dely".*\n2 errors\n$/s)]);
  });
});

describe('explain', () => {
  const text = `mappings:
  - from: http://localhost:3000
    to: https://api.example.com/v1
    rewrites: [{from: /old, to: /new}]
    mocks:
      - {id: any-user, path: "/users/{id}", response: {}}
      - {id: admin, path: /users/1, headers: {X-Role: admin}, response: {}}
      - {id: rename, method: PUT, path: /users/1, body: {fields: {name: {exists: true}}}, response: {}}`;
  const explain = (...args) =>
    mockover(['explain', ...args], { cwd: folderWith({ 'mockover.yaml': text }) });

  test('names the winner, and why each other mock loses', async () => {
    expect((await explain('mockover.yaml', 'GET', '/users/1', '-H', 'X-Role: admin')).out).toBe(
      [
        'GET http://localhost:3000/users/1',
        'The mock admin answers.',
        '',
        '  any-user  matches too, but admin has a more specific path',
        '  rename    wants PUT, not GET; wants body field name, and the request has none',
        '',
      ].join('\n'),
    );
  });

  test('takes a body and a whole URL', async () => {
    const { out } = await explain('put', 'http://127.0.0.1:3000/users/1', '-d', '{"name": "x"}');
    expect(out).toContain('The mock rename answers.');
  });

  test('says where an unmocked request goes', async () => {
    expect((await explain('/old?a=1')).out).toContain(
      'It goes to https://api.example.com/v1/new?a=1',
    );
  });

  test('lists the mappings when none fits', async () => {
    const { code, err } = await explain('GET', 'http://localhost:9/');
    expect([code, err]).toEqual([
      1,
      'No mapping is for http://localhost:9. The config has http://localhost:3000.\n',
    ]);
  });
});

test('cert makes the CA once, where the config says, and prints how to trust it', async () => {
  const cwd = folderWith({ 'mockover.yaml': 'tls: {dir: ./certs}' });
  const path = join(cwd, 'certs', 'ca.pem');
  const { out } = await mockover(['cert'], { cwd });
  expect(out).toContain(`Made a local CA: ${path}`);
  expect(out).toContain('NODE_EXTRA_CA_CERTS');
  const made = readFileSync(path, 'utf8');
  expect((await mockover(['cert', '--path'], { cwd })).out).toBe(`${path}\n`);
  expect(readFileSync(path, 'utf8')).toBe(made);
});
