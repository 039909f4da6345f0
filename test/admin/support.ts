import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { call } from '../support/client.js';
import { serve } from '../support/servers.js';

export const DOCUMENT = parse(
  readFileSync(new URL('../../docs/admin-api.yaml', import.meta.url), 'utf8'),
);

const ajv = new Ajv2020({ strict: false });

/** Every answer that a test gets is held against the OpenAPI document. */
function expectDocumented(method, url, answer) {
  const [, operations] =
    Object.entries(DOCUMENT.paths).find(([path]) =>
      new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]+')}/?(?:\\?|$)`).test(url),
    ) ?? [];
  const responses = operations?.[method.toLowerCase()]?.responses;
  if (!responses) return expect([404, 405]).toContain(answer.status);
  const failure =
    answer.status >= 400 && DOCUMENT.components.responses[responses.default.$ref.split('/').at(-1)];
  const described = responses[answer.status] ?? failure;
  expect(described, `${method} ${url} answered ${answer.status}`).toBeTruthy();
  const { schema } = described.content?.['application/json'] ?? {};
  if (!schema || /yaml/.test(answer.headers['content-type'])) return undefined;
  const fits = ajv.compile({ ...schema, components: DOCUMENT.components });
  return expect(fits(answer.json()), `${method} ${url}: ${ajv.errorsText(fits.errors)}`).toBe(true);
}

export function adminOf({ app, url }) {
  const as = (shared) => ({
    async admin(method, path, body, headers = {}) {
      const text = typeof body === 'object' ? JSON.stringify(body) : body;
      const length = text ? { 'Content-Length': Buffer.byteLength(text) } : {};
      const answer = await call(app.adminUrl + path, {
        method,
        body: text,
        headers: { ...length, ...shared, ...headers },
      });
      expectDocumented(method, path, answer);
      return answer;
    },
    ask: (path, options = {}) =>
      call(url + path, { ...options, headers: { ...shared, ...options.headers } }),
  });
  return { ...as({}), inScope: (name) => as({ 'X-Mockover-Scope': name }) };
}

/** A mapping called `shop`, with its admin API. */
export async function steered(mapping = {}, settings = {}) {
  const running = await serve({ name: 'shop', ...mapping }, { admin: { port: 0 }, ...settings });
  return { ...running, ...adminOf(running) };
}
