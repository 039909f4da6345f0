import type { Soon } from '../http/soon.js';
import type { Mock } from './mock.js';
import { type Compiled, compileRuntimeMock, type RuntimeMock } from './runtime-mock.js';
import { type Baseline, layeredTable, type MockTable } from './table.js';

/** Changes that leave a mock's config alone, and so follow its edits in the file. */
export interface Switches {
  enabled?: boolean | undefined;
  pinned?: string | undefined;
}

/** What one scope has changed about one mapping's mocks. It outlasts the baseline below it. */
export class Overrides {
  /** The oldest first. One with the id of a baseline's mock takes that one's place. */
  readonly #added = new Map<string, RuntimeMock>();
  readonly #removed = new Set<string>();
  readonly #switches = new Map<string, Switches>();
  readonly #compiled = new WeakMap<
    RuntimeMock,
    { baseline: Baseline; result: Promise<Compiled> }
  >();
  #view: { baseline: Baseline; table: Soon<MockTable> } | undefined;

  /** The one that requests have last met, if any of this applied to them. */
  lastTable: MockTable | undefined;

  constructor(private readonly onChange: () => void) {}

  get added(): ReadonlyMap<string, RuntimeMock> {
    return this.#added;
  }

  has(id: string, baseline: Baseline): boolean {
    return this.#added.has(id) || (baseline.byId.has(id) && !this.#removed.has(id));
  }

  switchesOf(id: string): Switches {
    return this.#switches.get(id) ?? {};
  }

  put(mock: RuntimeMock): void {
    this.#added.set(mock.id, mock);
    this.#switches.delete(mock.id);
    this.#changed();
  }

  restore(id: string): void {
    this.#added.delete(id);
    this.#switches.delete(id);
    this.#changed();
  }

  remove(id: string, baseline: Baseline): void {
    if (this.#added.get(id)?.isEdit ?? baseline.byId.has(id)) this.#removed.add(id);
    this.restore(id);
  }

  switch(id: string, switches: Switches): void {
    this.#switches.set(id, { ...this.switchesOf(id), ...switches });
    this.#changed();
  }

  compile(mock: RuntimeMock, baseline: Baseline): Promise<Compiled> {
    const known = this.#compiled.get(mock);
    if (known?.baseline === baseline) return known.result;
    const result = compileRuntimeMock(mock, { id: mock.id, isOverride: true, order: 0 }, baseline);
    this.#compiled.set(mock, { baseline, result });
    return result;
  }

  /** The mocks that requests meet. After a change, the first to ask waits for the compiling. */
  tableOver(baseline: Baseline): Soon<MockTable> {
    if (this.#added.size + this.#removed.size + this.#switches.size === 0) return baseline.table;
    if (this.#view?.baseline !== baseline) {
      const building = this.#build(baseline).then((table) => {
        view.table = table;
        this.lastTable = table;
        return table;
      });
      const view: { baseline: Baseline; table: Soon<MockTable> } = { baseline, table: building };
      this.#view = view;
    }
    return this.#view.table;
  }

  async #build(baseline: Baseline): Promise<MockTable> {
    const switches = new Map(this.#switches);
    const hidden = new Set([...this.#removed, ...this.#added.keys()]);
    const switched = (mock: Mock): Mock => {
      const own = switches.get(mock.id);
      if (!own) return mock;
      return {
        ...(own.pinned ? mock.pinnedTo(own.pinned) : mock),
        enabled: own.enabled ?? mock.enabled,
      };
    };
    const compiling = [...this.#added.values()].map(async (given, at) => {
      const { isOverride = true, order = -1 - at } = baseline.byId.get(given.id) ?? {};
      const { mocks } = await this.compile(given, baseline);
      return mocks.map((mock) => switched({ ...mock, isOverride, order }));
    });
    const added = (await Promise.all(compiling)).flat();
    return layeredTable(baseline.table, added, (mock) =>
      hidden.has(mock.id) ? undefined : switched(mock),
    );
  }

  #changed(): void {
    this.#view = undefined;
    this.onChange();
  }
}
