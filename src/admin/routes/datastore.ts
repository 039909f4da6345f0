import { messageOf } from '../../config/user-error.js';
import { HttpError } from '../../http/http-error.js';
import { stateDeletions, stateWrites } from '../../importers/beeceptor/schemas.js';
import type { Stored } from '../../responses/resource/collection.js';
import { type Entry, KINDS, type Kind } from '../../state/entry.js';
import type { Work } from '../../state/store.js';
import type { Transaction } from '../../state/transaction.js';
import { type AdminCall, type Reply, type Route, route } from '../route.js';
import type { StateItem } from '../shapes.js';
import { bodyFitting, CodedError } from './coded-errors.js';
import { endpointOf } from './rules.js';

const kindOf = (type: StateItem['type']): Kind => (type === 'datastore' ? 'value' : type);

function itemsIn(state: Transaction): StateItem[] {
  return KINDS.flatMap((kind) =>
    state.names(kind).map((key) => {
      const { value, expires } = state.entry(kind, key) as Entry;
      return {
        type: kind === 'value' ? 'datastore' : kind,
        key,
        value: kind === 'collection' ? (value as Stored).items : value,
        ...(expires !== undefined && { expires: new Date(expires).toISOString() }),
      };
    }),
  );
}

async function transact<Result>(call: AdminCall, work: Work<Result>): Promise<Result> {
  // All mappings share one state, but a name that is none of theirs is still a mistake.
  endpointOf(call);
  const result = await call.control.transact(call.scope, work).catch((error) => {
    if (error instanceof HttpError)
      throw new CodedError(error.statusCode, 'internal_error', error.message);
    throw new CodedError(400, 'validation_error', `/data: ${messageOf(error)}`, '/data');
  });
  if (!call.request.isRead) call.scope.revision++;
  return result;
}

async function write(call: AdminCall): Promise<Reply> {
  const { data } = await bodyFitting<{ data: StateItem[] }>(call, stateWrites, 'validation_error');
  const twice = data.find(
    ({ type, key }, at) => data.findIndex((one) => one.type === type && one.key === key) < at,
  );
  if (twice) {
    const { type, key } = twice;
    const message = `Duplicate key found: type="${type}", key="${key}". Each type+key combination must be unique in the request.`;
    throw new CodedError(400, 'duplicate_key', message, `type: ${type}, key: ${key}`);
  }
  await transact(call, (state) => {
    for (const { type, key, value } of data) state.set(kindOf(type), key, value);
  });
  return { json: { result: { successful: data.length } } };
}

async function erase(call: AdminCall): Promise<Reply> {
  const { all, data = [] } = await bodyFitting<{ all?: unknown; data?: StateItem[] }>(
    call,
    stateDeletions,
    'validation_error',
  );
  const gone = await transact(call, (state) =>
    (all === true ? itemsIn(state) : data).filter(({ type, key }) =>
      state.delete(kindOf(type), key),
    ),
  );
  const items = gone.map(({ type, key }) => ({ type, key }));
  const successful = items.length;
  return {
    json: {
      data: all === true ? { scope: 'all', successful } : { scope: 'some', successful, items },
    },
  };
}

export const datastoreRoutes: Route[] = [
  '/datastore',
  '/api/v1/endpoints/{mapping}/datastore',
].flatMap((path) => [
  route('GET', path, async (call) => ({ json: { data: await transact(call, itemsIn) } })),
  route('POST', path, write),
  route('DELETE', path, erase),
]);
