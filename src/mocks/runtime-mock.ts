import type { JsonMap } from '../config/json.js';
import { checkedMock } from '../config/mock-sources.js';
import { Place, type Source } from '../config/place.js';
import { Problems } from '../config/problems.js';
import { mock as mockSchema } from '../config/schema/mock.js';
import { resource as resourceSchema } from '../config/schema/resource.js';
import { standInFor } from '../config/stand-in.js';
import { messageOf } from '../config/user-error.js';
import { validate } from '../config/validate.js';
import { compilePath } from '../matching/path-pattern.js';
import { compileMock, type Mock, type MockSource, type Standing } from './mock.js';
import type { Baseline } from './table.js';

/** A mock that was given while the server runs. It is compiled again for each new baseline. */
export interface RuntimeMock {
  id: string;
  /** In the config's own shape. */
  written: JsonMap;
  source: Source;
  /** With this, it stands for a resource's routes, and `written` adds its conditions to each. */
  resource?: JsonMap | undefined;
  /** Whether it began as a mock of the config, which then goes when this is deleted. */
  isEdit?: boolean;
  failureCode?: number | undefined;
  /** What it was translated from, for the route that did so. */
  original?: JsonMap;
}

export interface Compiled {
  mocks: Mock[];
  /** If it has mistakes, `mocks` is a stand-in that answers with them. */
  failure?: unknown;
}

/** Checks what can be checked at once, and throws a `ConfigError`. */
export function checkShape({
  written,
  source,
}: Pick<RuntimeMock, 'written' | 'source'>): MockSource {
  const problems = new Problems();
  const [checked] = checkedMock(written, new Place(source, problems));
  if (checked?.value.path !== undefined) compilePath(checked.value.path, checked.place.at('path'));
  problems.throwIfErrors();
  return checked as MockSource;
}

async function sourcesOf(given: RuntimeMock, { setting }: Baseline): Promise<MockSource[]> {
  const own = checkShape(given);
  const value = given.resource && validate(resourceSchema, given.resource, own.place);
  if (!value) return [own];
  const routes = await (await import('./resources.js')).resourceRoutes(
    [{ value, place: own.place }],
    setting,
  );
  const takes = ({ value: { method = [] } }: MockSource): boolean =>
    own.value.method?.includes(method[0] as string) ?? true;
  return routes.filter(takes).map((route) => ({
    ...route,
    value: { ...own.value, 'path-regex': undefined, ...route.value },
  }));
}

/** A mock that cannot be compiled must still keep its requests from the real API. */
async function standIn(
  given: RuntimeMock,
  standing: Standing,
  baseline: Baseline,
  failure: unknown,
): Promise<Mock> {
  const value = mockSchema.parse(standInFor(given.written, [], {}));
  const source = { value, written: given.written, place: new Place(given.source, new Problems()) };
  const mock = await compileMock(source, standing, baseline.setting);
  const decide = (): never => {
    throw new Error(messageOf(failure));
  };
  return { ...mock, decide, failureCode: given.failureCode };
}

/** It must have passed `checkShape`. */
export async function compileRuntimeMock(
  given: RuntimeMock,
  standing: Standing,
  baseline: Baseline,
): Promise<Compiled> {
  // The files that it names are no reason to reload.
  const setting = { ...baseline.setting, watched: new Set<string>() };
  try {
    const sources = await sourcesOf(given, baseline);
    const mocks = await Promise.all(
      sources.map((source) => compileMock(source, standing, setting)),
    );
    sources[0]?.place.problems.throwIfErrors();
    return { mocks: mocks.map((mock) => ({ ...mock, failureCode: given.failureCode })) };
  } catch (failure) {
    return { mocks: [await standIn(given, standing, baseline, failure)], failure };
  }
}
