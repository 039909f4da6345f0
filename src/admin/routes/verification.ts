import { checked } from '../../config/validate.js';
import { callOf } from '../../journal/views.js';
import { expectation } from '../../mocks/verify.js';
import { inputOf, type Route, route } from '../route.js';
import { deskWith } from './mocks.js';

const moment = (time: number | undefined): string | null =>
  time === undefined ? null : new Date(time).toISOString();

export const verificationRoutes: Route[] = [
  route('GET', '/mocks/{id}/verify', (call) => {
    const { desk, id } = deskWith(call);
    const { count, first, last } = desk.tallies.of(id);
    return {
      json: {
        mockId: id,
        callCount: count,
        firstCalledAt: moment(first),
        lastCalledAt: moment(last),
      },
    };
  }),
  route('POST', '/mocks/{id}/verify', (call) => {
    const { desk, id } = deskWith(call);
    const verdict = desk.verify(id, checked(expectation, inputOf(call, 'expectation')));
    return { code: verdict.success ? 200 : 409, json: verdict };
  }),
  route('GET', '/mocks/{id}/invocations', (call) => {
    const { desk, id } = deskWith(call);
    return {
      json: { invocations: desk.tallies.calls(id).map(callOf), count: desk.tallies.of(id).count },
    };
  }),
  route('DELETE', '/mocks/{id}/invocations', (call) => {
    const { desk, id } = deskWith(call);
    desk.tallies.restart(id);
    call.scope.revision++;
    return { json: { message: `The calls of ${id} are forgotten.` } };
  }),
  route('DELETE', '/verify', ({ control, scope }) => {
    for (const { name } of control.mappings(scope)) scope.in(name).tallies.restartAll();
    scope.revision++;
    return { json: { message: 'The calls of all mocks are forgotten.' } };
  }),
];
