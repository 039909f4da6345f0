// What a server is asked to do, in no tool's terms. `path` is what the load calls.
import { PAYLOAD } from './payload.js';

/** `GET <prefix>/{id}` for each. One body in full is enough, and keeps the configs small. */
export const routesOf = ({ routes }) =>
  Array.from({ length: routes }, (_, n) => ({
    prefix: `/api/r${n}`,
    body: n === routes - 1 ? PAYLOAD : { n },
  }));

export const mocking = (routes) => ({
  name: `Mock, ${routes.toLocaleString('en')} routes`,
  routes,
  path: `/api/r${routes - 1}/7`,
});

/** `GET /users/{id}` answers with the id, the query's `tab` and a fake name beside the payload. */
export const templating = {
  name: 'Templated mock',
  routes: 10,
  templated: true,
  path: '/users/7?tab=orders',
};

export const forwarding = (upstream) => ({
  name: 'Passthrough',
  routes: 10,
  upstream,
  path: '/api/unmocked/7',
});
