import { unescape as decodeLeniently } from 'node:querystring';
import { escapeRegExp } from '../config/escape-regexp.js';
import { ConfigError } from '../config/problems.js';
import { nearest } from '../config/suggest.js';
import { UserError } from '../config/user-error.js';
import { HttpError } from '../http/http-error.js';
import type { MockRequest } from '../http/request.js';
import type { Control } from './control.js';
import { type Reply, type Route, route } from './route.js';
import { datastoreRoutes } from './routes/datastore.js';
import { journalRoutes } from './routes/journal.js';
import { mockRoutes } from './routes/mocks.js';
import { pageRoutes } from './routes/pages.js';
import { ruleRoutes } from './routes/rules.js';
import { steeringRoutes } from './routes/steering.js';
import { verificationRoutes } from './routes/verification.js';
import type { Mistake } from './shapes.js';

export const ROUTES: Route[] = [
  route('GET', '/health', () => ({ json: { status: 'ok' } })),
  ...pageRoutes,
  ...mockRoutes,
  ...verificationRoutes,
  ...journalRoutes,
  ...steeringRoutes,
  ...datastoreRoutes,
  ...ruleRoutes,
];

const MAX_BODY = 32 * 1024 * 1024;

const patternOf = (path: string): RegExp =>
  new RegExp(`^${escapeRegExp(path).replace(/\\\{(\w+)\\\}/g, '(?<$1>[^/]+)')}/?$`);

const PATTERNS = new Map(ROUTES.map(({ path }) => [path, patternOf(path)]));

function routeOf({ method, path }: MockRequest): Route {
  const fitting = ROUTES.filter((one) => PATTERNS.get(one.path)?.test(path));
  const found = fitting.find((one) => one.method === (method === 'HEAD' ? 'GET' : method));
  if (found) return found;
  if (fitting.length > 0)
    throw new HttpError(405, `This route takes ${fitting.map((one) => one.method).join(', ')}.`);
  const guess = nearest(path, PATTERNS.keys());
  throw new HttpError(
    404,
    `The admin API has no such route. ${guess ? `Did you mean ${guess}?` : 'GET /openapi.json lists them.'}`,
  );
}

function asRefusal(error: unknown): never {
  if (!(error instanceof ConfigError))
    throw error instanceof UserError ? new HttpError(400, error.message) : error;
  const errors = error.problems.map(
    ({ field = '', message, position }): Mistake => ({ field, message, ...position }),
  );
  const message = errors
    .map((one) => (one.field ? `${one.field}: ${one.message}` : one.message))
    .join(' ');
  throw new HttpError(400, message, { details: { errors } });
}

/** Gives a function that answers the API's calls, or throws an `HttpError`. */
export function createApi(control: Control): (request: MockRequest) => Promise<Reply> {
  // A change is checked and then made, and another must not come in between.
  let changing: Promise<unknown> = Promise.resolve();
  return async (request) => {
    const { path, answer } = routeOf(request);
    const named = Object.entries(PATTERNS.get(path)?.exec(request.path)?.groups ?? {});
    const params = Object.fromEntries(named.map(([name, value]) => [name, decodeLeniently(value)]));
    await request.body.load(MAX_BODY);
    if (request.body.status !== 'loaded')
      throw new HttpError(413, 'The admin API takes bodies of up to 32 MB.');
    const run = async (): Promise<Reply> =>
      answer({ request, params, control, scope: control.scopes.get(request.scope) });
    if (request.isRead) return run().catch(asRefusal);
    const turn = changing.then(run);
    changing = turn.catch(() => {});
    return turn.catch(asRefusal);
  };
}
