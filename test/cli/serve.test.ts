import { describe, expect, test } from 'vitest';
import { printable } from '../../src/cli/log/printable.js';
import { call, open } from '../support/client.js';
import { launch, mockover, serving } from '../support/command.js';
import { folderWith, freePort, upstream } from '../support/servers.js';

test('flags alone give a proxy with overlays, and an aligned, plain log', async () => {
  const api = await upstream();
  const mocks = ['GET /cart 500 delay=20ms', '/users @users.json', '/slow delay=1ms'];
  const server = await serving(
    ['--from', 'localhost:0', '--to', api.url, ...mocks.flatMap((mock) => ['--mock', mock])],
    { cwd: folderWith({ 'users.json': '[1]' }), env: { FORCE_COLOR: '' } },
  );
  const answers = [];
  for (const path of ['/cart', '/users', '/slow', '/x?token=abc'])
    answers.push((await call(server.url + path)).text);
  expect(answers).toEqual(['', '[1]', 'real', 'real']);

  await expect.poll(() => server.out).toContain('token');
  const [title, mapping, , ...lines] = server.out.trimEnd().split('\n');
  expect(title).toMatch(/^Mockover \d/);
  expect(mapping).toBe(`  ${server.url} → ${api.url}  fallback, 3 mocks`);
  expect(lines.map((line) => line.replace(/ +[\d.]+m?s$/, ''))).toEqual([
    '500 GET     /cart                                mock get-cart',
    '200 GET     /users                               mock users',
    '200 GET     /slow                                upstream slow',
    '200 GET     /x?token=***                         upstream',
  ]);
});

test('a miss is explained, without the control characters that the request brought', async () => {
  const server = await serving(['--port', '0', '--mock', '/a?q=1']);
  await call(`${server.url}/a?q=%1B[2J%0Aforged`);
  await expect.poll(() => server.out).toContain('not mocked');
  expect(server.out).toContain(
    '    close: a-q-1 wants query q=1, and the request has "\\u001b[2J\\u000aforged"\n',
  );
  expect(printable('\x9b\u202e é')).toBe('\\u009b\\u202e é');
});

test('--log json prints one object per event, and --debug masks credentials', async () => {
  const server = await serving(['--port', '0', '--log', 'json', '--debug', '--mock', '/a 201']);
  await call(`${server.url}/a`, {
    headers: { Authorization: 'Bearer hunter2', Cookie: 'a=hunter2' },
  });
  await expect.poll(() => server.out).toContain('"request"');
  expect(
    server.out
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { event: 'start', mappings: [{ urls: [server.url], mode: 'strict', mocks: 1 }] },
    {
      event: 'request',
      status: 201,
      servedBy: 'mock',
      mock: 'a',
      requestHeaders: expect.arrayContaining(['Cookie: ***']),
    },
  ]);
  expect(server.out).not.toContain('hunter2');
});

test('--quiet prints only what went wrong', async () => {
  const url = `http://localhost:${await freePort()}`;
  const server = launch([
    '-q',
    '--no-admin',
    '-f',
    url,
    '-m',
    '/fine',
    '--cors-origin',
    'https://app.example.com',
  ]);
  const from = (Origin) => call(`${url}/fine`, { headers: { Origin } });
  await expect.poll(async () => (await from('https://app.example.com')).status).toBe(200);
  await from('https://example.org');
  await expect
    .poll(() => server.out)
    .toMatch(/^403 GET .*\n.*--cors-origin https:\/\/example.org\n$/);
});

test.for(['SIGINT', 'SIGTERM'])(
  '%s ends it cleanly, with a stream open and a delay pending',
  async (signal) => {
    const api = await upstream((_request, response) => response.write('open'));
    const server = await serving(['-p', '0', '-t', api.url, '-m', '/wait 200 delay=1h']);
    call(`${server.url}/wait`).catch(() => {});
    await open(server.url);
    server.child.kill(signal);
    expect([await server.ended, server.err]).toEqual([[0, null], '']);
  },
);

describe('it exits with 1 and one plain message', () => {
  test('for a busy port', async () => {
    const { port } = await upstream();
    const { code, err } = await mockover(['--port', `${port}`, '--mock', '/a']);
    expect([code, err]).toEqual([
      1,
      expect.stringMatching(/^Port \d+ is already in use: [^\n]+\n$/),
    ]);
  });

  test.for([
    [[], 'There is no mockover.yaml in this folder'],
    [['chekc'], 'Did you mean "check"?'],
    [['start'], 'To serve, run "mockover" alone.'],
    [['http://localhost:1'], 'To forward to it, put --to before it.'],
    [['--mock', 'GET', '/cart', '500'], 'Put a value that has spaces in quotes'],
    [['none.yaml'], 'Cannot read none.yaml: it does not exist'],
    [['-f', '1', '-f', '2', '-t', '3'], 'Give them in pairs'],
    [['-t', '1', '--mode', 'strikt'], '--mode  this must be strict or fallback, not "strikt"'],
    [['-t', '1', '--port', 'x'], '--port  this must be a port'],
    [['-t', '1', '--seed', 'x'], '--seed  "seed" must be a whole number'],
    [['-m', '/a dealy=1s'], `--mock '/a dealy=1s'  unknown setting "dealy". Did you mean "delay"?`],
  ])('for %j', async ([args, message]) => {
    const { code, err } = await mockover(args);
    expect([code, err]).toEqual([1, expect.stringContaining(message)]);
    expect(err).not.toContain('    at ');
  });
});
