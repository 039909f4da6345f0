import { brief } from '../config/json.js';
import type { Place } from '../config/place.js';
import type { Filter } from '../config/schema/filter.js';
import type { MockRequest } from '../http/request.js';
import type { Call, Render } from '../state/call.js';
import { type CompiledFilter, compileFilter, type FilterOptions } from './filter.js';

/** One thing that a mock asks of a request, beyond its method and path. */
export interface Condition {
  /** The body must be loaded before `test` is called. */
  needsBody: boolean;
  test(call: Call): boolean;
  /** Why a request fails, as in `wants query expand=roles, and the request has none`. */
  explain(call: Call): string;
}

export const allOf = (first: Condition, second: Condition | undefined): Condition =>
  second
    ? {
        needsBody: first.needsBody || second.needsBody,
        test: (call) => first.test(call) && second.test(call),
        explain: (call) => (first.test(call) ? second : first).explain(call),
      }
    : first;

/** Compiles the templates in a filter. Gives nothing if it has none. */
export type Vary = (
  filter: Filter,
  place: Place,
) => Promise<{ render: Render<Filter>; needsBody: boolean } | undefined>;

/** Compiles the templates in a `when`. */
export interface WhenTemplates {
  /** Whether any of them so far reads the request's body. */
  needsBody: boolean;
  text(text: string, place: Place, where: 'pattern'): Promise<Render<string>>;
  data(text: string, place: Place): Promise<Render<unknown>>;
}

/** Where a filter stands in the config. */
export interface Spot {
  place: Place;
  vary: Vary;
  newTemplates(): WhenTemplates;
}

export const below = (spot: Spot, ...keys: string[]): Spot => ({
  ...spot,
  place: spot.place.at(...keys),
});

/** A part of the request that a filter can look at. */
export interface Subject extends FilterOptions {
  /** As in `query expand`. */
  name: string;
  needsBody?: boolean;
  valuesOf(request: MockRequest): readonly unknown[];
}

export async function filtered(
  subject: Subject,
  filter: Filter,
  { place, vary }: Spot,
): Promise<Condition> {
  const { name, valuesOf, secret } = subject;
  const varying = await vary(filter, place);
  const fixed = varying ? undefined : compileFilter(filter, subject);
  const filterFor = (call: Call): CompiledFilter =>
    fixed ?? compileFilter(varying?.render(call) ?? filter, subject);
  const found = (values: readonly unknown[]): string => {
    if (values.length === 0) return 'none';
    return secret
      ? 'another value'
      : values
          .slice(0, 5)
          .map((one) => `"${brief(one)}"`)
          .join(', ');
  };
  return {
    needsBody: Boolean(subject.needsBody || varying?.needsBody),
    test: (call) => filterFor(call).test(valuesOf(call.request)),
    explain: (call) =>
      `wants ${filterFor(call).describe(name)}, and the request has ${found(valuesOf(call.request))}`,
  };
}
