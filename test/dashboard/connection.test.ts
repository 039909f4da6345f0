import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { steered } from '../admin/support.js';
import { folderWith, freePort, run } from '../support/servers.js';
import { dashboard, dashboardOf } from './support.js';

const config = (key) => `admin: {port: 0}
mappings:
  - from: http://localhost:0
    mocks:
      - {path: /, response: {${key}: 1}}
`;

test('a config error shows in a banner until it is mended', async (context) => {
  const file = join(folderWith({ 'mockover.yaml': config('delay') }), 'mockover.yaml');
  const { page, sees } = await dashboardOf(context, await run(file, { watch: true, admin: true }));
  await sees('Waiting for the first request');
  writeFileSync(file, config('dealy'));
  expect(await page.getByRole('alert').innerText()).toContain('unknown key "dealy"');
  writeFileSync(file, config('delay'));
  await page.getByRole('alert').waitFor({ state: 'detached' });
});

test('it asks for the token, and keeps it through a reload', async (context) => {
  const admin = { port: 0, token: 'open-sesame' };
  const { page, ask, press, sees } = await dashboard(context, {}, { admin });
  await page.getByLabel('Token').fill('wrong');
  await press('Unlock');
  await sees('That token was refused.');
  await page.getByLabel('Token').fill(admin.token);
  await press('Unlock');
  await ask('/behind-the-token');
  await sees('/behind-the-token');
  await page.reload();
  await sees('/behind-the-token');
});

test('it reconnects to a restarted server, and starts afresh', async (context) => {
  const settings = { admin: { port: await freePort() } };
  const { page, app, ask, rows, pick, panel, sees } = await dashboard(context, {}, settings);
  await ask('/old');
  await ask('/older');
  await pick('/older');
  await panel().toContain('/older');
  await app.close();
  await sees('Mockover does not answer.');

  await (await steered({}, settings)).ask('/new');
  await expect.poll(() => rows.locator('.path').allInnerTexts()).toEqual(['/new']);
  await panel().toContain('The journal no longer has this request.');
  expect(await page.getByRole('alert').count()).toBe(0);
});
