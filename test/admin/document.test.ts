import { expect, test } from 'vitest';
import { ROUTES } from '../../src/admin/api.js';
import { DOCUMENT, steered } from './support.js';

test('the OpenAPI document has every route, and no other', () => {
  const documented = Object.entries(DOCUMENT.paths).flatMap(
    ([path, { parameters, ...operations }]) =>
      Object.keys(operations).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect(documented.sort()).toEqual(ROUTES.map(({ method, path }) => `${method} ${path}`).sort());
});

test('it is served, and a wrong route or method is told what there is', async () => {
  const { admin } = await steered();
  expect((await admin('GET', '/openapi.json')).json()).toEqual(DOCUMENT);
  expect((await admin('GET', '/mock')).json().message).toContain('Did you mean /mocks?');
  expect((await admin('GET', '/reset')).json().message).toBe('This route takes POST.');
});
