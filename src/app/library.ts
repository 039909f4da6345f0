import { AssertionError } from 'node:assert';
import { checked } from '../config/validate.js';
import type { Expectation } from '../journal/shapes.js';
import { callOf } from '../journal/views.js';
import type { Desk } from '../mocks/desk.js';
import type { Scope } from '../mocks/scopes.js';
import { expectation } from '../mocks/verify.js';
import type { Controls } from './controls.js';
import type { InMapping, MockHandle, Steering } from './library-types.js';

function verify(desk: Desk, id: string, wanted: Expectation = {}): void {
  const bounds = checked(expectation, {
    value: wanted,
    source: { name: 'expectation', folder: '' },
  });
  const { success, message, nearMisses } = desk.verify(id, bounds);
  if (success) return;
  const close = nearMisses.map((line) => `\n  ${line}`).join('');
  throw new AssertionError({
    message: `${id}: ${message}.${close && ` The closest requests:${close}`}`,
    stackStartFn: verify,
  });
}

function add(deskOf: () => Desk, written: unknown): MockHandle {
  const desk = deskOf();
  const mock = desk.draft(written, { name: 'mock', folder: process.cwd() });
  const { id } = mock;
  desk.put(mock);
  desk.tallies.restart(id);
  let failure: unknown;
  const ready = desk.check(mock);
  ready.catch((error) => {
    failure = error;
  });
  // After a reset, another mock may have the same id.
  const isStillThere = (): boolean =>
    deskOf().overrides === desk.overrides && desk.overrides.added.get(id) === mock;
  return {
    id,
    ready,
    get calls() {
      return desk.tallies
        .calls(id)
        .filter(() => deskOf().tallies === desk.tallies)
        .map(callOf);
    },
    verify(wanted) {
      if (failure) throw failure;
      if (deskOf().tallies !== desk.tallies)
        throw new Error(`The mock ${id} went with a reset. Verify it before that.`);
      verify(deskOf(), id, wanted);
    },
    remove() {
      if (isStillThere()) desk.restore(id);
    },
  };
}

/** The library's methods for one scope. They are bound, so that they can be taken apart. */
export function steeringOf(controls: Controls, name: string): Steering {
  const scope = (): Scope => controls.scopes.get(name);
  const deskWith = (id: string, { mapping }: InMapping = {}): Desk =>
    controls.deskWith(scope(), id, mapping);
  return {
    mock: (mock, { mapping } = {}) => add(() => controls.desk(scope(), mapping), mock),
    verify: (id, wanted, options) => verify(deskWith(id, options), id, wanted),
    calls(id, options) {
      if (id !== undefined) return deskWith(id, options).tallies.calls(id).map(callOf);
      const mapping =
        options?.mapping === undefined
          ? undefined
          : controls.desk(scope(), options.mapping).baseline.name;
      return scope()
        .journal.entries.filter(({ outcome }) => !mapping || outcome.mapping === mapping)
        .map(callOf);
    },
    reset: () => controls.reset(scope()),
  };
}
