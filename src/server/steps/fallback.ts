import type { LoadedMapping } from '../../config/load.js';
import type { Located } from '../../config/place.js';
import type { MappingConfig } from '../../config/schema/mapping.js';
import type { MockRequest } from '../../http/request.js';
import { canonicalPath } from '../../matching/canonical-path.js';
import { compilePath } from '../../matching/path-pattern.js';
import { compileRewrite } from '../../matching/path-rewrite.js';
import type { Baseline } from '../../mocks/table.js';
import { relay } from '../../upstream/relay.js';
import type { Course, Pass, Upstream } from '../../upstream/upstream.js';
import type { ServerSetting } from '../setting.js';
import type { Step } from '../step.js';

export type CourseOf = (request: MockRequest) => Course;

/** Where unmocked requests go: by the first rewrite that fits, or else straight on. */
export function compileRewrites(
  { value: mapping, place }: Located<MappingConfig>,
  upstream: Upstream,
): CourseOf | undefined {
  const { course: straight } = upstream;
  if (!straight) return undefined;
  const rules = (mapping.rewrites ?? []).flatMap(({ from, to, host }, index) => {
    const at = place.at('rewrites', index);
    const pattern = compilePath(from, at.at('from'));
    if (!pattern) return [];
    const course: Course = {
      to: host ? upstream.target(host, at.at('host')) : straight.to,
      rewrite: compileRewrite(pattern, to, at.at('to')),
    };
    return { pattern, course };
  });
  if (rules.length === 0) return () => straight;
  return (request) => {
    const path = canonicalPath(request.path);
    return (
      (path !== undefined && rules.find(({ pattern }) => pattern.match(path))?.course) || straight
    );
  };
}

/** The end of the way in fallback mode: rewrites, the cache, the upstream. */
export async function fallBack(
  config: LoadedMapping,
  { upstream, baseline, courseOf }: { upstream: Upstream; baseline: Baseline; courseOf: CourseOf },
  setting: ServerSetting,
): Promise<Step> {
  const mapping = config.value;
  const fetch =
    config.recording || mapping.offline
      ? (await import('../../recording/recorded-fetch.js')).recordedFetch(
          upstream.fetch,
          config,
          baseline.setting,
        )
      : upstream.fetch;
  const direct: Pass = async (exchange, course, onReply) => {
    exchange.servedBy = 'upstream';
    const reply = await fetch(exchange, course);
    if (!reply) return;
    onReply?.(reply);
    relay(exchange, reply);
  };
  const pass = mapping.cache?.length
    ? (await import('./cache.js')).cached(direct, mapping.cache, setting)
    : direct;
  return (exchange) => pass(exchange, courseOf(exchange.request)).then(() => true);
}
