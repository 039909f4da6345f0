import type { Place } from '../../config/place.js';
import type { Params } from '../../http/request.js';
import { canonicalPath, decodeParam } from '../../matching/canonical-path.js';
import type { PathPattern } from '../../matching/path-pattern.js';
import type { Segment } from '../../matching/path-syntax.js';
import { covers, filterFault, isWildcard } from './topics.js';

const NAMED = /^\{([\w-]+)\}$/;

/** A topic as a request's path. A path's last slash is ignored, so a topic's own is doubled. */
export const pathOfTopic = (topic: string): string =>
  `/${topic.replace(/[%?]/g, encodeURIComponent)}${topic.endsWith('/') ? '/' : ''}`;

function namingFault(levels: string[]): string | undefined {
  const odd = levels.find((level) => /[{}]/.test(level) && !NAMED.test(level));
  if (odd) return `has the level "${odd}". A parameter is a name and a whole level, as in {id}.`;
  const named = levels.filter((level) => NAMED.test(level));
  const numbered = named.find((level) => /^\{\d+\}$/.test(level));
  if (numbered) return `has ${numbered}, and numbers are for "+" and "#". Give it a name.`;
  const twice = named.find((level, at) => named.indexOf(level) < at);
  return twice && `has ${twice} twice. Rename one.`;
}

/** Literal levels are in the form of a `canonicalPath`. Wildcards without a name count from 1. */
function segmentsOf(levels: string[]): Segment[] {
  let unnamed = 0;
  return levels.map((level) => {
    if (isWildcard(level)) return [{ name: String(++unnamed), rest: level === '#' }];
    const name = NAMED.exec(level)?.[1];
    return [name === undefined ? level.replaceAll('%', '%25') : { name }];
  });
}

/** Compiles a mock's `topic` for the paths that `pathOfTopic` makes, or reports its mistake. */
export function compileTopicPattern(source: string, place: Place): PathPattern | undefined {
  const levels = source.split('/');
  const filter = levels.map((level) => (NAMED.test(level) ? '+' : level)).join('/');
  const fault = namingFault(levels) ?? filterFault(filter);
  if (fault) {
    place.error(`the topic "${source}" ${fault}`);
    return undefined;
  }

  const segments = segmentsOf(levels);
  const literals = segments.map(([part]) => (typeof part === 'string' ? part : null));
  const parameters = segments.flatMap(([part], at) =>
    typeof part === 'object' ? { ...part, at } : [],
  );
  const open = levels.at(-1) === '#';
  const match = (path = ''): Params | undefined => {
    const topic = decodeParam(path.slice(1));
    if (!topic || !covers(filter, topic)) return undefined;
    const given = topic.split('/');
    return Object.fromEntries(
      parameters.map(({ name, rest, at }) => [
        name,
        given.slice(at, rest ? undefined : at + 1).join('/'),
      ]),
    );
  };
  return {
    source,
    noun: 'topic',
    kind: open ? 'wildcard' : parameters.length > 0 ? 'parameter' : 'exact',
    shape: { segments: open ? literals.slice(0, -1) : literals, open },
    literalSegments: literals.length - parameters.length,
    narrowedSegments: 0,
    names: parameters.map(({ name }) => name),
    segments,
    match,
    matchEncoded: (path) => match(canonicalPath(path)),
  };
}
