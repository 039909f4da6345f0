import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { call, postJson } from '../support/client.js';
import { mockover, serving } from '../support/command.js';
import { folderWith, jsonAnswer, run, upstream } from '../support/servers.js';

/** Records what `use` asks for, and ends with Ctrl-C straight after. */
async function record(real, use, { cwd = folderWith(), flags = [] } = {}) {
  const running = await serving(['--from', 'http://localhost:0', '--to', real.url, ...flags], {
    cwd,
    command: 'record',
  });
  await use(running.url);
  running.child.kill('SIGINT');
  await running.ended;
  const file = join(cwd, 'recording/mockover.yaml');
  return { cwd, file, text: () => readFileSync(file, 'utf8'), out: running.out, err: running.err };
}

const PNG = Buffer.from([137, 80, 78, 71, 0, 255]);
const LARGE = JSON.stringify(Array.from({ length: 500 }, (_, id) => ({ id, bio: '{{x}}' })));

test('a recording runs as it is, and gives the same answers', async () => {
  const bodies = {
    '/me': ['application/json', '{"id":9007199254740993,"bio":"{{name}} ${HOME}"}'],
    '/price': ['application/json', '{"net": 1.0}'],
    '/logo': ['image/png', PNG],
    '/page': ['text/html; charset=iso-8859-1', Buffer.from('caf\xe9', 'latin1')],
  };
  const real = await upstream(async (request, response) => {
    const [type, body] = bodies[request.url] ?? [
      'text/plain',
      `${request.url} ${await request.body}`,
    ];
    response
      .writeHead(200, { 'Content-Type': type, 'Content-Encoding': 'gzip', 'X-Note': '${HOME}' })
      .end(gzipSync(body));
  });
  const graphql = (operationName, variables) => (url) =>
    postJson(`${url}/gql`, { query: `query ${operationName} { a }`, variables });
  const paths = [
    ...Object.keys(bodies),
    '/s?q=a',
    '/s?q=b',
    '/s?q={{x}}${HOME}',
    '/s',
    '/s?t=1&t=2',
    '/s?t=1',
  ];
  const requests = [
    ...paths.map((path) => (url) => call(url + path)),
    graphql('A'),
    graphql('B', { by: { id: 1 } }),
    graphql('B', { by: { id: 2 } }),
  ];
  let answers = [];
  const { file, text } = await record(real, async (url) => {
    answers = await Promise.all(requests.map((send) => send(url)));
  });

  const { url } = await run(file);
  const again = await Promise.all(requests.map((send) => send(url)));
  expect(
    again.map(({ servedBy, bytes, headers }) => [servedBy, gzipSync(bytes), headers['x-note']]),
  ).toEqual(answers.map(({ bytes }) => ['mock', bytes, '${HOME}']));
  expect((await call(`${url}/new`)).servedBy).toBe('upstream');
  expect(parse(text()).mappings[0].mocks.find(({ id }) => id === 'get-logo').response.file).toMatch(
    /^bodies\/get-logo-\w+\.png$/,
  );
});

describe('secrets', () => {
  const JWT = 'eyJhbGciOiJub25lIn0.eyJzdWIiOiI3In0.s3cret';
  const body = {
    access_token: 's3cret',
    token_type: 'Bearer',
    nextPageToken: 'p2',
    total_tokens: 5,
    note: `use ${JWT}`,
    link: '/a?sig=s3cret0123456789&b=1',
    credentials: { user: 's3cret' },
    iban: 'NL01',
  };
  const real = () =>
    upstream(
      jsonAnswer(JSON.stringify(body), {
        'Set-Cookie': 'sid=s3cret; HttpOnly',
        'X-Api-Key': 's3cret',
      }),
    );
  const use = async (url) => {
    await call(`${url}/login/${JWT}?api_key=s3cret&page=2`, {
      headers: { Authorization: 's3cret', Cookie: 'a=s3cret' },
    });
    await postJson(`${url}/gql`, {
      query: 'mutation In { a }',
      variables: { input: { name: 'a', password: 's3cret' } },
    });
  };

  test('are redacted and named, and the mock still matches', async () => {
    const { text, out, file } = await record(await real(), use);
    expect(text()).not.toContain('s3cret');
    expect(out).toContain('query api_key, a JWT, field access_token');
    const again = await call(`${(await run(file)).url}/login/other?api_key=other&page=2`);
    expect([again.servedBy, again.headers['set-cookie'], again.json()]).toEqual([
      'mock',
      ['sid=REDACTED; HttpOnly'],
      {
        ...body,
        access_token: 'REDACTED',
        note: 'use REDACTED',
        link: '/a?sig=REDACTED&b=1',
        credentials: { user: 'REDACTED' },
      },
    ]);
  });

  test('follow --keep and --redact', async () => {
    const { text } = await record(await real(), use, {
      flags: ['--keep', 'access_token', '--redact', 'iban'],
    });
    expect(parse(text()).mappings[0].mocks[0].response.json).toMatchObject({
      access_token: 's3cret',
      iban: 'REDACTED',
    });
  });
});

test("recording again refreshes what is untouched, and keeps the user's edits and comments", async () => {
  let [round, code] = ['first', 200];
  const real = await upstream((request, response) => {
    const body = request.url.startsWith('/large')
      ? `${LARGE.slice(0, -1)},"${round}"]`
      : `["${round}",1.5,0.12345678901234567890]`;
    response
      .writeHead(request.url === '/flaky' ? code : 200, { 'Content-Type': 'application/json' })
      .end(body);
  });
  const paths = ['/plain', '/edited', '/noted', '/flaky', '/large', '/large-edited'];
  const use = (more) => async (url) => {
    for (const path of [...paths, ...more])
      await call(url + path, { headers: { 'If-None-Match': 'x' } });
  };
  const { cwd, file, text } = await record(real, use([]));
  expect(real.seen[0].headers['if-none-match']).toBeUndefined();
  const bodies = join(cwd, 'recording/bodies');
  writeFileSync(
    join(
      bodies,
      readdirSync(bodies).find((name) => name.includes('edited')),
    ),
    '["mine"]',
  );
  const edited = text()
    .replace(/(path: \/edited.*?)first/s, '$1mine')
    .replace(/(path: \/noted.*?code: 200)/s, '$1 # checked')
    .replace('mappings:', '# my notes\nmappings:');
  writeFileSync(file, `${edited}      - {method: GET, path: /own, response: {json: [mine]}}\n`);

  [round, code] = ['second', 500];
  await record(real, use(['/own', '/new']), { cwd });
  const { url } = await run(file);
  const words = [...paths, '/own', '/new'].map(
    async (path) => /first|second|mine/.exec((await call(url + path)).text)[0],
  );
  expect((await Promise.all(words)).join(' ')).toBe(
    'second mine first first second mine mine second',
  );
  expect(text()).toMatch(/# my notes.*# checked.*- \{method: GET, path: \/own/s);
  expect([parse(text()).mappings[0].mocks.length, readdirSync(bodies).length]).toEqual([8, 2]);
});

test('a file that is broken is never overwritten, and nothing is lost', async () => {
  const real = await upstream();
  const cwd = folderWith();
  const { text, err } = await record(
    real,
    async (url) => {
      mkdirSync(join(cwd, 'recording'));
      writeFileSync(join(cwd, 'recording/mockover.yaml'), 'mappings: [');
      await call(url);
    },
    { cwd },
  );
  const rescued = /unmerged-\d+\.yaml/.exec(err)[0];
  expect([text(), (await call((await run(join(cwd, 'recording', rescued))).url)).servedBy]).toEqual(
    ['mappings: [', 'mock'],
  );
  const refused = await mockover(['record', '--to', real.url, '--port', '0'], { cwd });
  expect([refused.code, refused.err]).toEqual([1, expect.stringContaining('is not valid YAML')]);
});

test('requests that differ stay apart, and one that was never seen goes upstream', async () => {
  const real = await upstream(async (request, response) =>
    response.end(`${request.url.replace(/=s3\w*/, '')} ${(await request.body).length}`),
  );
  const gql = (body) => (url) => postJson(`${url}/gql`, body);
  const get = (path) => (url) => call(url + path);
  const seen = [
    ...[
      '/items',
      '/i18n?key=title',
      '/i18n?key=footer',
      '/cart;jsessionid=s3',
      '/orders;jsessionid=s3',
      '/fresh?_=1',
    ].map(get),
    ...[
      'query P { post(id: 1) { t } }',
      'query P { post(id: 22) { t } }',
      'query L { list }',
      'mutation { login(password: "s3") }',
    ].map((query) => gql({ query })),
    gql([{ operationName: 'A', query: '{ a }' }]),
    gql([
      { operationName: 'A', query: '{ a }' },
      { query: '{ b }', variables: { n: 1 } },
    ]),
  ];
  const answersAt = async (url, requests) => Promise.all(requests.map((send) => send(url)));
  let answers = [];
  const { file, text } = await record(real, async (url) => {
    answers = await answersAt(url, seen);
  });
  expect(text()).not.toContain('s3');
  const { url } = await run(file);
  expect((await answersAt(url, seen)).map((one) => [one.servedBy, one.text])).toEqual(
    answers.map((one) => ['mock', one.text]),
  );
  const unseen = [
    get('/items?page=2'),
    get('/other'),
    gql({ query: 'query L { list }', variables: { after: 2 } }),
  ];
  expect((await answersAt(url, unseen)).map(({ servedBy }) => servedBy)).toEqual(
    Array(3).fill('upstream'),
  );
});

test("the user's mock goes on winning, as it was written, and a redirect replaces no answer", async () => {
  let code = 200;
  const real = await upstream((_, response) => response.writeHead(code).end('real'));
  const own = `mappings:
  - from: http://localhost:0
    to: ${real.url}
    mocks:
      - {path: "/users/{id}", response: {raw: mine, headers: {X-Zip: 01234, X-Hex: 0x1F}}}
`;
  const cwd = folderWith({ 'recording/mockover.yaml': own });
  const use = (url) => Promise.all([call(`${url}/users/7`), call(`${url}/page`)]);
  await record(real, use, { cwd });
  code = 302;
  const { file, text } = await record(real, use, { cwd });
  const { url } = await run(file);
  expect((await use(url)).map((one) => `${one.status} ${one.text}`)).toEqual([
    '200 mine',
    '200 real',
  ]);
  expect(text().startsWith(own)).toBe(true);
});

test('two recorders can share a folder', async () => {
  const [real, cwd] = [await upstream(), folderWith()];
  const use = (name) => (url) =>
    Promise.all(Array.from({ length: 10 }, (_, at) => call(`${url}/${name}${at}`)));
  const [{ text }] = await Promise.all([
    record(real, use('a'), { cwd }),
    record(real, use('b'), { cwd }),
  ]);
  expect(parse(text()).mappings[0].mocks).toHaveLength(20);
});

test('a folder that cannot take the recording is refused at the start', async () => {
  const cwd = folderWith({
    'a.yaml': '',
    'old/mockover.yaml': 'mappings: [{from: "localhost:3000", to: "http://127.0.0.1:1"}]',
  });
  const errorOf = async (out) =>
    (await mockover(['record', '--to', 'http://127.0.0.1:2', '--out', out], { cwd })).err;
  expect(await errorOf('a.yaml')).toContain('is a file, and a recording is a folder');
  expect(await errorOf('old')).toContain('has a recording of http://127.0.0.1:1');
});
