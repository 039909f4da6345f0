import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { serve, serveMocks } from '../support/servers.js';

test('the strict 404 names up to three mocks that came close', async () => {
  const { url } = await serveMocks(
    { path: '/orders', response: {} },
    { path: '/user/{id}', response: {} },
    { id: 'admin-user', path: '/users/{id}', queries: { expand: 'roles' }, response: {} },
    { method: 'DELETE', path: '/users/{id}', response: {} },
    { path: '/api/users/{id}', response: {} },
  );
  const answer = await call(`${url}/users/7?x=1`);
  expect([answer.status, answer.servedBy]).toEqual([404, 'strict']);
  expect(answer.json()).toEqual({
    error: 'Not Mocked',
    message: 'No mock matches GET /users/7, and the mapping is strict.',
    statusCode: 404,
    method: 'GET',
    path: '/users/7',
    nearMisses: [
      { id: 'admin-user', reason: 'wants query expand=roles, and the request has none' },
      { id: 'delete-users-id', reason: 'wants DELETE, not GET' },
      { id: 'user-id', reason: 'wants the path /user/{id}' },
    ],
  });
});

test.for([
  [{ path: '/users/{id:int}' }, 'wants the path /users/{id:int}, and "me" does not fit {id:int}'],
  [{ path: '/Users/me' }, 'wants the path /Users/me, and letter case matters'],
  [{ path: '/users/me', enabled: false }, 'is disabled'],
  [{ path: '/users/me', scenario: 'outage' }, 'is off until the scenario "outage" is active'],
  [{ path: '/users/me', queries: { n: { gt: 5 } } }, 'wants query n > 5, and the request has "3"'],
  [
    { path: '/users/me', headers: { Authorization: 'Bearer right' } },
    'wants header Authorization=(hidden), and the request has another value',
  ],
])('%j misses because it %s', async ([mock, reason]) => {
  const { url } = await serveMocks({ id: 'm', ...mock, response: {} });
  const answer = await call(`${url}/users/me?n=3`, { headers: { Authorization: 'Bearer wrong' } });
  expect(answer.json().nearMisses).toEqual([{ id: 'm', reason }]);
});

test('a near miss is found among a thousand mocks', async () => {
  const mocks = Array.from({ length: 1000 }, (_, n) => ({
    path: `/area-${n * 7919}/items`,
    response: {},
  }));
  const answer = await call(`${(await serve({ mocks })).url}/area-79190/item`);
  expect(answer.json().nearMisses[0].id).toBe('area-79190-items');
});
