import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call, postJson } from '../support/client.js';
import { errorsOfMapping } from '../support/config.js';
import { folderWith, freePort, serve, upstream } from '../support/servers.js';

async function staging() {
  const api = { code: 200, round: 1 };
  const real = await upstream((request, response) => {
    const code = api.code === 200 && request.headers['if-none-match'] ? 304 : api.code;
    response
      .writeHead(code, { 'Content-Type': 'application/json' })
      .end(`["${request.url}",${api.round}]`);
  });
  const offline = folderWith();
  return { api, real, offline, ...(await serve({ to: real.url, offline })) };
}

const summary = ({ status, servedBy, text }) =>
  `${status} ${servedBy}${status === 200 ? ` ${text}` : ''}`;

test('while the upstream answers 503, reads get their last good answers, and nothing else does', async () => {
  const { api, url } = await staging();
  const graphql = (type) => postJson(`${url}/gql`, { query: `${type} A { a }` });
  const requests = () => [
    call(`${url}/a?q=1&_=${api.code}`),
    graphql('query'),
    graphql('mutation'),
    postJson(`${url}/a`, {}),
  ];
  await Promise.all(requests());
  api.round = 2;
  await Promise.all(requests());
  api.code = 500;
  expect(summary(await call(`${url}/a?q=1`))).toBe('500 upstream');
  api.code = 503;
  expect(
    (await Promise.all([...requests(), call(`${url}/a?q=2`), call(`${url}/a`)])).map(summary),
  ).toEqual([
    '200 recording ["/a?q=1&_=200",2]',
    '200 recording ["/gql",2]',
    ...Array(4).fill('503 upstream'),
  ]);
});

test('the answers outlast a restart, with their edits, for when the upstream is gone', async () => {
  const { real, offline, app, url } = await staging();
  const cached = { headers: { 'If-None-Match': 'x' } };
  expect([
    (await call(`${url}/a`, cached)).status,
    (await call(`${url}/a`, cached)).status,
  ]).toEqual([200, 304]);
  await app.close();
  real.server.close().closeAllConnections();
  const file = join(offline, 'mockover.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('- 1', '- 9'));
  const again = await serve({ to: real.url, offline });
  const answers = [
    await call(`${again.url}/a`),
    await call(`${again.url}/a`, { method: 'HEAD' }),
    await call(`${again.url}/b`),
  ];
  expect(answers.map(summary)).toEqual(['200 recording ["/a",9]', '200 recording ', '502 error']);
});

test('format 1 opens, and a newer one is refused', async () => {
  const to = `http://127.0.0.1:${await freePort()}`;
  const text = `x-mockover-recording: 1
mappings:
  - from: http://localhost:3000
    to: ${to}
    mocks:
      - id: get-me
        method: GET
        path: /renamed
        response: {code: 200, json: {name: Ada}}
        x-recorded: 4722839087.0000000000
`;
  const { url } = await serve({ to, offline: folderWith({ 'mockover.yaml': text }) });
  expect(summary(await call(`${url}/me?tab=1`))).toBe('200 recording {"name":"Ada"}');
  const offline = folderWith({ 'mockover.yaml': text.replace('recording: 1', 'recording: 2') });
  expect(await errorsOfMapping({ to, offline })).toEqual([
    expect.stringContaining('needs a newer Mockover'),
  ]);
});
