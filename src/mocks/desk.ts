import { freeName } from '../config/free-name.js';
import { isMap, type JsonMap } from '../config/json.js';
import type { Source } from '../config/place.js';
import { didYouMean } from '../config/suggest.js';
import { HttpError } from '../http/http-error.js';
import type { MockRequest } from '../http/request.js';
import type { Expectation } from '../journal/shapes.js';
import type { Tallies } from '../journal/tallies.js';
import type { Call } from '../state/call.js';
import { derivedId } from './ids.js';
import type { Overrides, Switches } from './overrides.js';
import { checkShape, type RuntimeMock } from './runtime-mock.js';
import type { Scope } from './scopes.js';
import type { Baseline, MockTable } from './table.js';
import { closestRequests, type Verdict, verdictOn } from './verify.js';

export interface DeskSetting {
  baseline: Baseline;
  scope: Scope;
  scenario: string | undefined;
  /** A call that may look at the scope's state, and changes nothing. */
  peek(request: MockRequest): Call;
}

/** Where the admin API and the library see and change the mocks of one mapping, in one scope. */
export class Desk {
  readonly overrides: Overrides;
  readonly tallies: Tallies;
  readonly baseline: Baseline;

  constructor(private readonly setting: DeskSetting) {
    this.baseline = setting.baseline;
    ({ overrides: this.overrides, tallies: this.tallies } = setting.scope.in(this.baseline.name));
  }

  async table(): Promise<MockTable> {
    return this.overrides.tableOver(this.baseline);
  }

  has(id: string): boolean {
    return this.overrides.has(id, this.baseline);
  }

  /** Throws a 404 unless the mock exists. */
  require(id: string): void {
    if (this.has(id)) return;
    const ids = [...this.overrides.added.keys(), ...this.baseline.byId.keys()].filter((one) =>
      this.has(one),
    );
    const listed =
      ids.length > 0
        ? `It has ${ids.slice(0, 10).join(', ')}${ids.length > 10 ? ' and more' : ''}.`
        : 'It has none.';
    throw new HttpError(
      404,
      `The mapping ${this.baseline.name} has no mock "${id}". ${didYouMean(id, ids, listed)}`,
    );
  }

  /** Gives a mock its id, and throws if its shape is wrong. Nothing changes yet. */
  draft(written: unknown, source: Source): RuntimeMock {
    const { value } = checkShape({ written: written as JsonMap, source });
    const isTaken = (one: string): boolean => this.has(one) || this.baseline.byId.has(one);
    const id = value.id ?? freeName(derivedId(value), isTaken);
    // The files of a mock that is edited are still those beside its config file.
    const folder = this.baseline.byId.get(id)?.source.place.source.folder ?? source.folder;
    const isEdit = this.overrides.added.get(id)?.isEdit ?? this.baseline.byId.has(id);
    return {
      id,
      isEdit,
      written: isMap(written) ? { ...written } : {},
      source: { ...source, folder },
    };
  }

  /** Throws the mistakes that only compiling finds. */
  async check(mock: RuntimeMock): Promise<void> {
    const { failure } = await this.overrides.compile(mock, this.baseline);
    if (failure) throw failure;
  }

  put(mock: RuntimeMock): void {
    if (!this.has(mock.id)) this.tallies.restart(mock.id);
    this.overrides.put(mock);
  }

  remove(id: string): void {
    this.overrides.remove(id, this.baseline);
  }

  /** Takes a run-time mock away. The config's mock of that id, if there is one, is back. */
  restore(id: string): void {
    this.overrides.restore(id);
  }

  switch(id: string, switches: Switches): void {
    this.overrides.switch(id, switches);
  }

  /** After too few calls, it also names the requests that came closest. */
  verify(id: string, wanted: Expectation): Verdict & { callCount: number; nearMisses: string[] } {
    const callCount = this.tallies.of(id).count;
    const verdict = verdictOn(callCount, wanted);
    const isShort = !verdict.success && callCount < (wanted.exactly ?? wanted.atLeast ?? 1);
    const mock =
      isShort &&
      (this.overrides.lastTable ?? this.baseline.table).mocks.find((one) => one.id === id);
    const { scenario, peek } = this.setting;
    return {
      ...verdict,
      callCount,
      nearMisses: mock ? closestRequests(mock, this.tallies, scenario, peek) : [],
    };
  }
}
