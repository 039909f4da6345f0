import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { jsonAnswer, upstream } from '../support/servers.js';
import { dashboard } from './support.js';

const CART = '{"id":9007199254740993,"items":2}';

test('a real request is mocked, edited, switched off and real again', async (context) => {
  const api = await upstream(jsonAnswer(CART));
  const { page, url, ask, rows, editor, pick, press, go, sees, clipboard } = await dashboard(
    context,
    { to: api.url },
  );
  await sees('Waiting for the first request');
  await sees(url);
  await ask('/cart');
  await pick('upstream');
  await press('Mock this');
  await editor.waitFor();
  expect(await ask('/cart')).toMatchObject({ servedBy: 'mock', text: CART });

  await editor.fill((await editor.inputValue()).replace('items: 2', 'items: 99 # many'));
  await press('Save');
  await sees('Applied');
  expect((await ask('/cart')).text).toBe('{"id":9007199254740993,"items":99}');
  expect(await editor.inputValue()).toContain('# many');
  expect(api.seen).toHaveLength(1);

  await expect.poll(() => rows.count()).toBe(3);
  await pick('get-cart');
  await press('Copy as YAML');
  await clipboard().toMatch(/^- id: get-cart\n/);
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(parse(`mocks:\n${copied}`).mocks).toMatchObject([{ response: { json: { items: 99 } } }]);
  await press('Edit mock');
  expect(await editor.inputValue()).toContain('items: 99');

  await go('Mocks');
  await expect.poll(() => page.getByTitle('Hits').innerText()).toBe('2');
  await ask('/cart');
  await expect.poll(() => page.getByTitle('Hits').innerText()).toBe('3');
  await page.getByRole('list', { name: 'Mocks' }).getByRole('switch').click();
  await expect.poll(() => ask('/cart')).toMatchObject({ servedBy: 'upstream', text: CART });
});

test('Delay and Fail replace each other, never pile up, and can be undone', async (context) => {
  const api = await upstream();
  const { page, ask, admin, button, editor, pick, press, sees } = await dashboard(context, {
    to: api.url,
  });
  const mocks = async () => (await admin('GET', '/mocks')).json();
  const delayed = [{ queries: { q: 'tea' }, response: { forward: true, delay: '2s' } }];
  await ask('/search?q=tea');
  await pick('upstream');
  await button('Delay').dblclick();
  await sees('GET /search?q=tea now waits 2 s');
  await press('Fail');
  await sees('now fails with 500');
  expect(await mocks()).toHaveLength(1);
  expect((await ask('/search?q=tea')).status).toBe(500);

  await press('Undo');
  await sees('Undone');
  expect(await mocks()).toMatchObject(delayed);
  await press('Delay');
  await press('Undo');
  await sees('Undone');
  expect(await mocks()).toEqual([]);

  for (const _ of ['first', 'again']) {
    await press('Mock this');
    await editor.waitFor();
    await page.keyboard.press('Escape');
  }
  expect(await mocks()).toHaveLength(1);
});

function probesOf(page) {
  const focused = () =>
    page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const tabTo = async (name) => {
    for (let left = 30; left > 0 && (await focused()) !== name; left--)
      await page.keyboard.press('Tab');
    expect(await focused()).toBe(name);
  };
  const cutOff = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('button, select, input, textarea, a')]
        .filter((control) => control.getBoundingClientRect().right > innerWidth)
        .map((control) => control.outerHTML),
    );
  return { focused, tabTo, cutOff };
}

test('the loop works by keyboard alone, in a narrow window', async (context) => {
  const api = await upstream();
  const viewport = { width: 360, height: 700 };
  const { page, ask, rows, editor, sees, panel } = await dashboard(
    context,
    { to: api.url },
    {},
    { viewport },
  );
  const { keyboard } = page;
  const { focused, tabTo, cutOff } = probesOf(page);
  await ask('/first');
  await ask('/second');
  await expect.poll(() => rows.count()).toBe(2);
  await keyboard.press('/');
  expect(await focused()).toBe('Filter requests');
  await tabTo('Requests');
  await keyboard.press('End');
  await panel().toContain('/second');
  await keyboard.press('ArrowUp');
  await panel().toContain('/first');
  await tabTo('Summary');
  await keyboard.press('ArrowLeft');
  await panel().toMatch(/real$/);
  expect(await cutOff()).toEqual([]);

  await tabTo('Mock this');
  await keyboard.press('Enter');
  await editor.waitFor();
  await keyboard.press('Control+End');
  await keyboard.type('  headers:\nX-Typed: here');
  await keyboard.press('Control+s');
  await sees('Applied');
  expect((await ask('/first')).headers['x-typed']).toBe('here');
  expect(await cutOff()).toEqual([]);
  await keyboard.press('Tab');
  expect(await focused()).toBe('Save');
  await keyboard.press('Escape');
  expect(await focused()).toBe('Requests');
});

test('the theme follows the system until it is switched', async (context) => {
  const { page, press, sees } = await dashboard(context, {}, {}, { colorScheme: 'dark' });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).not.toBe('rgb(255, 255, 255)');
  await press('Switch between light and dark');
  await page.reload();
  await sees('Waiting for the first request');
  expect(await background()).toBe('rgb(255, 255, 255)');
});
