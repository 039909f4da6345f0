import { start } from 'mockover';
import { afterAll, afterEach, expect, test } from 'vitest';
import { placeOrder } from './client.js';

// With a "to", whatever is not mocked would go to the real API.
const shop = await start({ mappings: [{ from: 'http://localhost:0' }] });
afterEach(() => shop.reset());
afterAll(() => shop.close());

test('sends the items, and gives the order', async () => {
  const orders = shop.mock({
    method: 'POST',
    path: '/orders',
    response: { handler: (req) => ({ code: 201, json: { count: req.jsonBody.items.length } }) },
  });

  expect(await placeOrder(shop.url, ['tea', 'jam'])).toEqual({ count: 2 });
  expect(JSON.parse(orders.calls[0].body)).toEqual({ items: ['tea', 'jam'] });
});

test('tries again while the shop is busy', async () => {
  const orders = shop.mock({
    path: '/orders',
    pick: 'sequence',
    responses: [{ code: 503, weight: 2 }, { json: { id: 1 } }],
  });

  expect(await placeOrder(shop.url, ['tea'])).toEqual({ id: 1 });
  orders.verify({ exactly: 3 });
});

test('does not repeat an order that was refused', async () => {
  const orders = shop.mock({ path: '/orders', response: { code: 422 } });

  await expect(placeOrder(shop.url, [])).rejects.toThrow('422');
  orders.verify({ exactly: 1 });
});
