import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { mockover, serving } from '../support/command.js';
import { errorsOfMapping } from '../support/config.js';
import { folderWith, jsonAnswer, serve, upstream } from '../support/servers.js';

const entriesIn = (file) =>
  existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).log.entries : [];

describe('"har" on a mapping', () => {
  test('is valid as it grows, goes on after a restart, and can be served', async () => {
    const real = await upstream(
      jsonAnswer(gzipSync('{"a":1}'), { 'Content-Encoding': 'gzip', 'Set-Cookie': 'sid=secret' }),
    );
    const har = join(folderWith(), 'logs/traffic.har');
    const first = await serve({ to: real.url, har });
    await post(`${first.url}/a`, 'sent', { Authorization: 'secret' });
    await expect
      .poll(() => entriesIn(har))
      .toMatchObject([
        { request: { postData: { text: 'sent' } }, response: { content: { text: '{"a":1}' } } },
      ]);
    expect(readFileSync(har, 'utf8')).not.toContain('secret');
    await first.app.close();

    const second = await serve({
      to: real.url,
      har: { file: har, 'capture-secure-headers': true },
    });
    await Promise.all([call(`${second.url}/b`), call(`${second.url}/b`)]);
    await second.app.close();
    expect(entriesIn(har).map(({ response }) => response.cookies.length)).toEqual([0, 1, 1]);
    expect((await call(`${(await serve({ include: har })).url}/b`)).json()).toEqual({ a: 1 });
  });

  test('moves a file that is not its own aside', async () => {
    const folder = folderWith({ 'a.har': 'precious' });
    const { url, app, events } = await serve({ har: join(folder, 'a.har') });
    await call(url);
    await app.close();
    expect([
      readdirSync(folder),
      readFileSync(join(folder, 'a.1.har'), 'utf8'),
      events.hints.length,
    ]).toEqual([['a.1.har', 'a.har'], 'precious', 1]);
  });
});

describe("a browser's HAR", () => {
  const entry = (url, content, { status = 200, headers = [], ...request } = {}) => ({
    startedDateTime: '2026-01-01T00:00:00Z',
    request: {
      method: 'GET',
      url: url.replace(/^\//, 'https://api.example.com/'),
      headers: [{ name: ':authority', value: 'x' }],
      ...request,
    },
    response: { status, headers, content: { mimeType: 'application/json', ...content } },
  });
  const graphql = (name) => ({
    method: 'POST',
    postData: { text: JSON.stringify({ query: `query ${name} { a }` }) },
  });
  const HAR = JSON.stringify({
    log: {
      entries: [
        ...['"queued"', '"queued"', '"done"'].map((text) => entry('/job?token=t1', { text })),
        entry(
          '/me',
          { text: btoa('{"bio":"{{x}}"}'), encoding: 'base64' },
          {
            status: 304,
            headers: [
              { name: 'content-encoding', value: 'br' },
              { name: 'link', value: 'a\nb' },
            ],
          },
        ),
        entry('/logo', { text: 'AP8=', encoding: 'base64', mimeType: 'image/png' }),
        entry(
          '/old',
          {},
          { status: 302, headers: [{ name: 'Location', value: 'https://api.example.com/me' }] },
        ),
        entry('/gql', { text: '"A"' }, graphql('A')),
        entry('/gql', { text: '"B"' }, graphql('B')),
        entry('/blocked', {}, { status: 0 }),
        entry('https://cdn.example.com/me', { text: '"cdn"' }),
        entry('data:text/plain,x', {}),
      ],
    },
  });

  async function expectReplay(url) {
    const jobs = [];
    for (let turn = 0; turn < 4; turn++) jobs.push((await call(`${url}/job?token=t2`)).json());
    expect(jobs).toEqual(['queued', 'queued', 'done', 'done']);
    const me = await call(`${url}/me`);
    expect([me.status, me.text, me.headers.link, me.headers['content-encoding']]).toEqual([
      200,
      '{"bio":"{{x}}"}',
      'a, b',
      undefined,
    ]);
    expect([
      (await call(`${url}/logo`)).bytes,
      (await call(`${url}/old`)).headers.location,
    ]).toEqual([Buffer.from([0, 255]), '/me']);
    expect((await postJson(`${url}/gql`, { query: 'query B { a }' })).json()).toBe('B');
  }

  test('replays in order, served or imported, and says what it leaves out', async () => {
    const cwd = folderWith({ 'a.har': HAR });
    await expectReplay((await serving(['a.har', '--port', '0'], { cwd })).url);
    const { out, err } = await mockover(['import', 'a.har'], { cwd });
    expect(err).toMatch(/a.har:1:\d+ +warning: 1 request got no answer.*\n.*to other hosts/);
    writeFileSync(join(cwd, 'a.yaml'), out);
    await expectReplay((await serving(['a.yaml', '--port', '0'], { cwd })).url);
    expect((await mockover(['import', 'a.har', '--out', 'a.yaml'], { cwd })).err).toContain(
      '--force',
    );
    expect((await mockover(['import', 'a.yaml'], { cwd })).err).toContain(
      'is a Mockover config already',
    );
  });

  test('can be included for one host', async () => {
    const file = join(folderWith({ 'a.har': HAR }), 'a.har');
    const { url } = await serve({ include: { file, hosts: 'cdn.example.com' } });
    expect([(await call(`${url}/me`)).json(), (await call(`${url}/logo`)).status]).toEqual([
      'cdn',
      404,
    ]);
    expect(
      (await errorsOfMapping({ include: { file, hosts: 'cdn.exampel.com' } })).join(),
    ).toContain('Did you mean "cdn.example.com"?');
    expect((await errorsOfMapping({ include: { file, format: 'hra' } })).join()).toContain(
      'Did you mean "har"?',
    );
  });
});
