import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Entry, keyOf } from '../../src/state/entry.js';
import { openFile } from '../../src/state/file-backing.js';
import {
  counterOf,
  increment,
  listOf,
  namesIn,
  remove,
  setList,
  setValue,
  valueIn,
} from '../../src/state/operations.js';
import { openRedis } from '../../src/state/redis-backing.js';
import { Store } from '../../src/state/store.js';
import { startRedis } from '../support/redis.js';
import { folderWith, serve } from '../support/servers.js';
import { EXACT, QUOTA, rush } from './quota.js';

const PLACES = {
  memory: async () => ({}),
  file: async () => ({ file: join(folderWith(), 'deep/state.json') }),
  redis: async (context) => ({ redis: (await startRedis(context)).url }),
};

async function storeAt({ file, redis }) {
  const store = new Store();
  if (file) await store.open((contents) => openFile(file, contents));
  if (redis) await store.open(() => openRedis(redis, 'test', expect.unreachable));
  onTestFinished(() => store.close());
  return store;
}

describe.for(Object.keys(PLACES))('the store in %s', (kind) => {
  async function open(context, limits = {}) {
    const place = await PLACES[kind](context);
    const clock = { now: 1_000_000 };
    const initial = new Map([[keyOf('', 'value', 'plan'), Entry.of('free')]]);
    const rules = { initial, maxKeys: 100, maxSize: 10_000, now: () => clock.now, ...limits };
    const store = await storeAt(place);
    const through =
      (one) =>
      async (work, scope = '') =>
        one.transact(rules, scope, work);
    // What a restart finds. Memory has only itself.
    const reopened = async () => through(kind === 'memory' ? store : await storeAt(place));
    return { run: through(store), reopened, clock, store };
  }

  test('keeps values, counters and lists exactly', async (context) => {
    const { run, reopened } = await open(context);
    const user = { id: 9007199254740993n, name: 'Zoë\n"', tags: [null, 1.5] };
    await run((state) => {
      setValue(state, 'a\nb', user);
      setValue(state, '__proto__', null);
      increment(state, 'sum', 0.1);
      increment(state, 'sum', 0.2);
      setList(state, 'queue', ['a']);
    });
    const read = (state) => [
      valueIn(state, 'a\nb'),
      valueIn(state, '__proto__'),
      counterOf(state, 'sum'),
      listOf(state, 'queue'),
    ];
    expect(await (await reopened())(read)).toEqual([user, null, 0.3, ['a']]);
  });

  test('starts with the initial contents, which stay deleted until a reset', async (context) => {
    const { run, reopened } = await open(context);
    expect(await run((state) => valueIn(state, 'plan'))).toBe('free');
    await run((state) => remove(state, 'plan'));
    expect(await (await reopened())(namesIn)).toEqual([]);
    await run((state) => state.reset());
    expect(await (await reopened())(namesIn)).toEqual(['plan']);
  });

  test('forgets a value at its time, and frees its room', async (context) => {
    const { run, reopened, clock, store } = await open(context, { maxKeys: 2 });
    await run((state) => {
      setValue(state, 'token', 'a', 1000);
      setValue(state, 'plan', 'trial', 1000);
    });
    clock.now += 999;
    expect(await (await reopened())(namesIn)).toEqual(['plan', 'token']);
    clock.now += 1;
    expect(await run(namesIn)).toEqual([]);
    await run((state) => setValue(state, 'next', 1, 1000), 'other');
    clock.now += 60_000;
    await run((state) => setValue(state, 'plan', 'paid'));
    expect(store.scopes()).toEqual(new Set(['']));
  });

  test('takes back all of a transaction that fails or passes a limit', async (context) => {
    const { run } = await open(context, { maxKeys: 2 });
    const after = (work) =>
      run(async (state) => {
        increment(state, 'n', 1);
        work(state);
      });
    await expect(after(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
    await expect(after((state) => setValue(state, 'big', 'x'.repeat(10_000)))).rejects.toThrow(
      'limits.state-size',
    );
    await expect(
      after((state) => ['a', 'b'].map((name) => setValue(state, name, 1))),
    ).rejects.toThrow('limits.state-keys');
    expect(await run(namesIn)).toEqual(['plan']);
  });

  test('keeps scopes apart', async (context) => {
    const { run } = await open(context);
    await run((state) => setValue(state, 'plan', 'paid'), 'one');
    await run((state) => state.reset(), 'two');
    const plans = ['', 'one', 'two'].map((scope) => run((state) => valueIn(state, 'plan'), scope));
    expect(await Promise.all(plans)).toEqual(['free', 'paid', 'free']);
  });

  test('loses no update of work that waits, and lets others pass meanwhile', async (context) => {
    const { run } = await open(context);
    let release = () => {};
    const gate = new Promise((resolve) => {
      release = resolve;
    });
    const slow = Array.from({ length: 20 }, () =>
      run(async (state) => {
        const seen = counterOf(state, 'n');
        await gate;
        state.set('counter', 'n', seen + 1);
      }),
    );
    await run((state) => increment(state, 'n', 100));
    release();
    await Promise.all(slow);
    expect(await run((state) => counterOf(state, 'n'))).toBe(120);
  });

  test('lets exactly 500 calls of 50 clients through a quota', async (context) => {
    const { url } = await serve({ mocks: QUOTA }, { state: await PLACES[kind](context) });
    expect(await rush([url])).toEqual(EXACT);
  });
});
