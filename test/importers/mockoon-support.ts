import { serveForeign, translate } from './support.js';

export const JSON_TYPE = [{ key: 'Content-Type', value: 'application/json' }];

export const headers = (map) => Object.entries(map).map(([key, value]) => ({ key, value }));

/** A route for any method. A text stands for a response with that body. */
export const route = (endpoint, responses, more = {}) => ({
  uuid: endpoint,
  method: 'all',
  endpoint,
  responses: [responses].flat().map((one) => (typeof one === 'string' ? { body: one } : one)),
  ...more,
});

export const rule = (target, modifier, operator, value = '', more = {}) => ({
  target,
  modifier,
  operator,
  value,
  ...more,
});

export const bucket = (name, value) => ({
  id: `id-${name}`,
  name,
  value: typeof value === 'string' ? value : JSON.stringify(value),
});

export const environment = (routes, more = {}) => ({
  lastMigration: 33,
  port: 3001,
  routes: [routes].flat(),
  ...more,
});

export const translated = (routes, more, files) =>
  translate({ 'env.json': environment(routes, more), ...files });

export const served = (routes, more, files) =>
  serveForeign({ 'env.json': environment(routes, more), ...files });
