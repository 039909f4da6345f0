import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { upstream } from '../support/servers.js';
import { dashboard } from './support.js';

const MARKUP = '<img/src=x/onerror=document.title=1><b>bold</b>';

test('markup in traffic stays text, and secrets stay masked until clicked', async (context) => {
  const api = await upstream((_request, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html', 'X-Note': MARKUP }).end(MARKUP),
  );
  const { page, ask, rows, pick, press, tab, panel, clipboard } = await dashboard(context, {
    to: api.url,
  });
  const headers = { Authorization: 'Bearer hush-1', Referer: 'http://localhost/?token=hush-2' };
  await ask(`/${MARKUP}?api_key=hush-3`, { method: 'POST', body: MARKUP, headers });
  await pick('upstream');
  expect(await rows.innerText()).toContain(MARKUP);
  for (const name of ['Summary', 'Payload', 'Response', 'Headers']) {
    await tab(name);
    await panel().toContain(MARKUP);
    expect(await page.locator('main :is(img, b)').count()).toBe(0);
    expect(await page.content()).not.toContain('hush');
  }
  await press('Show Authorization');
  await panel().toContain('Bearer hush-1');
  expect(await page.content()).not.toContain('hush-2');
  expect(await page.title()).toBe('Mockover');
  await press('Copy as curl');
  await clipboard().toContain("-H 'Authorization: Bearer hush-1'");
});

test('the pane shows bodies, near misses, script output and webhooks', async (context) => {
  const api = await upstream((_request, response) =>
    response
      .writeHead(200, { 'Content-Type': 'application/json', 'Content-Encoding': 'gzip' })
      .end(gzipSync('{"id":9007199254740993,"price":1.0}')),
  );
  const raw = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';
  const mocks = [
    { id: 'roles', path: '/me', queries: { expand: 'roles' }, response: { code: 204 } },
    { path: '/logo', response: { raw, headers: { 'Content-Type': 'image/svg+xml' } } },
    {
      path: '/script',
      response: { script: 'console.log("printed here")' },
      webhooks: [{ url: `${api.url}/hook` }],
    },
  ];
  const { page, ask, pick, tab, panel } = await dashboard(context, { to: api.url, mocks });
  for (const path of ['/me', '/logo', '/script']) await ask(path);
  await pick('/script');
  await panel().toMatch(/printed here.*\/hook\s+200/s);
  await pick('/me');
  await panel().toMatch(/roles wants query expand=roles.*Waiting/s);
  await tab('Response');
  await panel().toContain('{\n  "id": 9007199254740993,\n  "price": 1.0\n}');
  await pick('/logo');
  const picture = page.getByRole('img', { name: 'The body' });
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBe(7);
});

test('rows follow their exchanges, and are filtered, saved and cleared', async (context) => {
  const held = [];
  const api = await upstream((_request, response) => held.push(response));
  const mocks = [
    { path: '/cart', response: { code: 500 } },
    { path: '/user', response: { code: 201 } },
  ];
  const { page, ask, rows, choose, press, sees } = await dashboard(context, { to: api.url, mocks });
  const paths = () => expect.poll(() => rows.locator('.path').allInnerTexts());
  await ask('/cart');
  await ask('/user', { method: 'POST' });
  const slow = ask('/slow');
  await rows.filter({ hasText: 'pending' }).waitFor();
  await expect.poll(() => held.length).toBe(1);
  held[0].end('late');
  await slow;
  await rows.filter({ hasText: /slow.*200/ }).waitFor();

  for (const [name, value, path] of [
    ['Method', 'POST', '/user'],
    ['Status', '5xx', '/cart'],
    ['Source', 'upstream', '/slow'],
  ]) {
    await choose(name, value);
    await paths().toEqual([path]);
    await choose(name, '');
  }
  await page.getByRole('searchbox').fill('MOCK -cart');
  await paths().toEqual(['/user']);

  const [download] = await Promise.all([page.waitForEvent('download'), press('HAR')]);
  expect(JSON.parse(readFileSync(await download.path(), 'utf8')).log.entries).toHaveLength(3);
  await press('Clear');
  await sees('Waiting for the first request');
});

test('a full journal renders few rows, follows the newest, and holds its place', async (context) => {
  const { page, url, rows, sees } = await dashboard(context, {
    mocks: [{ path: '/*', response: { code: 204 } }],
  });
  const send = async (from, to) => {
    for (let at = from; at <= to; at++) await fetch(`${url}/n/${at}`);
  };
  const list = page.getByRole('listbox');
  const topRow = () =>
    list.evaluate((element) => {
      const { x, y } = element.getBoundingClientRect();
      return document.elementFromPoint(x + 20, y + 5).closest('[role=option]')?.id;
    });
  await send(1, 1010);
  await sees('/n/1010');
  await sees('1,000 requests');
  expect(await rows.count()).toBeLessThan(100);

  await list.evaluate((element) => element.scrollTo(0, 28 * 500));
  await expect.poll(topRow).toBe('request-511');
  await send(1011, 1030);
  await expect.poll(() => page.locator('#request-511').getAttribute('aria-posinset')).toBe('481');
  await expect.poll(topRow).toBe('request-511');
});
