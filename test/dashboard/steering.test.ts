import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { run, upstream } from '../support/servers.js';
import { dashboard, dashboardOf } from './support.js';

const PAYMENT = {
  id: 'payment',
  path: '/pay',
  responses: [
    { name: 'paid', code: 200 },
    { name: 'declined', code: 402 },
  ],
};

test('a mistake is marked on its line, and a pin outlasts an edit', async (context) => {
  const { page, ask, editor, go, choose, press, sees } = await dashboard(context, {
    mocks: [PAYMENT],
  });
  const status = () => expect.poll(async () => (await ask('/pay')).status);
  const open = () => page.getByRole('button', { name: 'payment' }).click();
  await go('Mocks');
  await choose('Pin a response of payment', 'declined');
  await status().toBe(402);

  await open();
  const yaml = await editor.inputValue();
  await editor.fill(yaml.replace('code: 402', 'cod: 403'));
  await press('Save');
  await sees('Did you mean "code"?');
  const line = yaml.split('\n').findIndex((text) => text.includes('402')) + 1;
  expect(await page.locator('mark').innerText()).toBe(String(line));
  await status().toBe(402);

  await press('Close');
  await open();
  await editor.fill((await editor.inputValue()).replace('cod:', 'code:'));
  await press('Save');
  await sees('Applied');
  await status().toBe(403);

  await press('Reset everything');
  await press('Drop all changes, state and traffic?');
  await status().toBe(200);
});

test('mode, scenario and new mocks go to the chosen mapping and scope', async (context) => {
  const api = await upstream();
  const outage = { path: '/cart', scenario: 'outage', response: { code: 503 } };
  const running = await run({
    admin: { port: 0 },
    mappings: [
      { name: 'shop', from: 'http://shop.localhost:0', to: api.url, mocks: [outage] },
      { name: 'auth', from: 'http://auth.localhost:0', to: api.url },
    ],
  });
  const { page, urls, ask, inScope, rows, go, choose, press, sees } = await dashboardOf(
    context,
    running,
  );
  const status = (url) => expect.poll(async () => (await call(url)).status);
  await choose('Scenario', 'outage');
  await status(`${urls[0]}/cart`).toBe(503);
  await choose('Mapping whose mode is shown', 'auth');
  await press('Strict');
  await status(`${urls[1]}/other`).toBe(404);
  await status(`${urls[0]}/other`).toBe(200);

  await go('Mocks');
  await press('New mock');
  await choose('Mapping to add it to', 'auth');
  await press('Save');
  await status(`${urls[1]}/example`).toBe(200);
  await press('Delete');
  await press('Delete it?');
  await status(`${urls[1]}/example`).toBe(404);

  await go('Traffic');
  expect(await page.getByRole('combobox', { name: 'Scope' }).count()).toBe(0);
  await inScope('worker-1').ask('/scoped');
  await choose('Scope', 'worker-1');
  await expect.poll(() => rows.locator('.path').allInnerTexts()).toEqual(['/scoped']);
  await rows.click();
  await press('Fail');
  await sees('now fails');
  expect((await inScope('worker-1').ask('/scoped')).status).toBe(500);
  expect((await ask('/scoped')).status).toBe(200);
});

test('the state follows traffic, keeps long numbers and is reset', async (context) => {
  const { page, ask, admin, go, press, sees } = await dashboard(context, {
    mocks: [{ path: '/visit', state: { increment: 'visits' }, response: { code: 204 } }],
  });
  await go('State');
  await sees('Nothing is stored');
  await ask('/visit');
  await ask('/visit');
  await expect
    .poll(() => page.getByRole('list', { name: 'State' }).innerText())
    .toMatch(/visits\s+counter\s+2/);
  await admin(
    'POST',
    '/datastore',
    '{"data":[{"type":"datastore","key":"id","value":9007199254740993}]}',
  );
  await sees('9007199254740993');
  await press('Reset state');
  await press('Go back to the config’s state?');
  await sees('Nothing is stored');
});
