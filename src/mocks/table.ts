import type { LoadedMapping } from '../config/load.js';
import type { Located } from '../config/place.js';
import type { MockConfig } from '../config/schema/mock.js';
import { canonicalPath } from '../matching/canonical-path.js';
import { indexByPath } from '../matching/path-index.js';
import type { Kind } from '../responses/kind.js';
import type { Call } from '../state/call.js';
import { mockIds } from './ids.js';
import { isOn, meetsConditions, takesMethod, takesPath } from './match.js';
import { compileMock, type Mock, type MockSetting } from './mock.js';
import { ranked } from './rank.js';

/** A mapping's mocks. */
export interface MockTable {
  /** The best first. */
  mocks: Mock[];
  /** The mocks whose path may fit a `canonicalPath`, the best first. */
  candidates(path: string): readonly Mock[];
  /** The mock that answers. After `unread`, load the request's body and ask again. */
  select(call: Call, scenario: string | undefined): Mock | 'unread' | undefined;
}

export function createTable(unranked: Mock[]): MockTable {
  const mocks = ranked(unranked);
  const candidates = indexByPath(mocks, (mock) => mock.pattern.shape);
  return {
    mocks,
    candidates,
    select(call, scenario) {
      const { request } = call;
      const path = canonicalPath(request.path);
      if (path === undefined) return undefined;
      for (const mock of candidates(path)) {
        if (!isOn(mock, scenario) || !takesMethod(mock, request)) continue;
        const verdict = takesPath(mock, request, path) && meetsConditions(mock, call);
        if (verdict) return verdict === true ? mock : verdict;
      }
      return undefined;
    },
  };
}

export async function compileTable(
  mapping: LoadedMapping,
  setting: MockSetting,
): Promise<MockTable> {
  const { mocks, overrides } = mapping;
  const routes = mapping.value.resources?.length
    ? await (await import('./resources.js')).resourceRoutes(mapping, setting)
    : [];
  // Overrides are named last, so that adding one renames nothing in the file.
  const configs: (Located<MockConfig> & { kind?: Kind })[] = [...mocks, ...routes, ...overrides];
  const ids = mockIds(configs);
  const compiled: Mock[] = [];
  for (const [at, config] of configs.entries()) {
    const isOverride = at >= configs.length - overrides.length;
    compiled.push(
      await compileMock(config, { id: ids[at] as string, isOverride, kind: config.kind }, setting),
    );
  }
  return createTable(compiled);
}
