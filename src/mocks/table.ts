import type { LoadedMapping } from '../config/load.js';
import { refusalOf } from '../config/mock-sources.js';
import { onceEach } from '../http/once-each.js';
import { canonicalPath } from '../matching/canonical-path.js';
import { indexByPath } from '../matching/path-index.js';
import type { Call } from '../state/call.js';
import { mockIds } from './ids.js';
import { isOn, meetsConditions, takesMethod, takesPath } from './match.js';
import { compileMock, type Mock, type MockSetting } from './mock.js';
import { byRank } from './rank.js';

/** A mapping's mocks. */
export interface MockTable {
  /** The best first. */
  readonly mocks: Mock[];
  /** The mocks whose path may fit a `canonicalPath`, the best first. */
  candidates(path: string): readonly Mock[];
}

/** The mock that answers. After `unread`, load the request's body and ask again. */
export function select(
  table: MockTable,
  call: Call,
  scenario: string | undefined,
): Mock | 'unread' | undefined {
  const { request } = call;
  const path = canonicalPath(request.path);
  if (path === undefined) return undefined;
  for (const mock of table.candidates(path)) {
    if (!isOn(mock, scenario) || !takesMethod(mock, request)) continue;
    const verdict = takesPath(mock, request, path) && meetsConditions(mock, call);
    if (verdict) return verdict === true ? mock : verdict;
  }
  return undefined;
}

function createTable(unranked: Mock[]): MockTable {
  const mocks = unranked.toSorted(byRank);
  return { mocks, candidates: indexByPath(mocks, (mock) => mock.pattern.shape) };
}

/**
 * A table with further mocks, and with its own mocks as `adjust` makes them. The table below is
 * not indexed again, so a change costs the same however large that is.
 */
export function layeredTable(
  below: MockTable,
  added: Mock[],
  adjust: (mock: Mock) => Mock | undefined,
): MockTable {
  const above = createTable(added);
  const joined = (own: readonly Mock[], others: readonly Mock[]): Mock[] =>
    [...own, ...others.flatMap((mock) => adjust(mock) ?? [])].sort(byRank);
  let all: Mock[] | undefined;
  return {
    get mocks() {
      all ??= joined(above.mocks, below.mocks);
      return all;
    },
    candidates: (path) => joined(above.candidates(path), below.candidates(path)),
  };
}

/** A mapping's mocks as its config has them, and the means to compile more. */
export interface Baseline {
  /** Of the mapping. */
  name: string;
  table: MockTable;
  byId: ReadonlyMap<string, Mock>;
  setting: MockSetting;
}

export async function compileBaseline(
  mapping: LoadedMapping,
  name: string,
  setting: MockSetting,
  earlier?: Baseline,
): Promise<Baseline> {
  const { mocks, resources, overrides } = mapping;
  const routes =
    resources.length > 0
      ? await (await import('./resources.js')).resourceRoutes(resources, setting)
      : [];
  // Overrides are named last, so that adding one renames nothing in the file.
  const sources = [...mocks, ...routes, ...overrides];
  const ids = mockIds(sources, earlier?.byId.values());
  const byId = new Map<string, Mock>();
  for (const [order, source] of sources.entries()) {
    const [id, isOverride] = [ids[order] as string, order >= sources.length - overrides.length];
    const standing = { id, isOverride, order };
    const mock = await compileMock(source, standing, setting);
    const refusal = refusalOf(source);
    if (!refusal) byId.set(id, mock);
    else if (refusal[0]) byId.set(id, await compileMock(refusal[0], standing, setting));
  }
  return { name, table: createTable([...byId.values()]), byId, setting };
}

export const scenariosOf = onceEach(
  (table: MockTable): Set<string> => new Set(table.mocks.flatMap((mock) => mock.scenario ?? [])),
);
