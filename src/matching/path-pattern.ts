import { escapeRegExp } from '../config/escape-regexp.js';
import { userRegExp } from '../config/pattern.js';
import type { Place } from '../config/place.js';
import { NO_PARAMS, type Params } from '../http/request.js';
import { canonicalPath, decodeParam, encodedOffset } from './canonical-path.js';
import {
  type Parameter,
  PathSyntaxError,
  parametersOf,
  parsePathSyntax,
  type Segment,
  splitQuery,
} from './path-syntax.js';
import { TEXT_TYPES } from './value-types.js';

/** From the most specific to the least. */
export const PATH_KINDS = ['exact', 'parameter', 'wildcard', 'regex'] as const;

/** What every matching path looks like: literal segments, `null` for any, and maybe more after. */
export interface PathShape {
  segments: (string | null)[];
  open: boolean;
  /** Whether the literal segments match in any letter case. */
  ignoresCase?: boolean;
}

export interface PathPattern {
  /** As the user wrote it. */
  source: string;
  /** What it is called in a sentence, if not a path. */
  noun?: string;
  kind: (typeof PATH_KINDS)[number];
  shape: PathShape;
  literalSegments: number;
  /** Segments that hold a parameter and yet do not take everything, such as `{id:int}`. */
  narrowedSegments: number;
  names: string[];
  /** Empty for a regular expression. */
  segments: Segment[];
  /** Takes a `canonicalPath`. */
  match(path: string): Params | undefined;
  /** Takes a path as it came, and gives the parameters with their escapes untouched. */
  matchEncoded(path: string): Params | undefined;
}

type Groups = [name: string, group: string][];

function matchers(
  regex: RegExp,
  groups: Groups,
  forms: (path: string) => string[],
): Pick<PathPattern, 'match' | 'matchEncoded' | 'names'> {
  let indexed: RegExp | undefined;
  const run = (pattern: RegExp, path: string): RegExpExecArray | undefined => {
    for (const form of forms(path)) {
      const found = pattern.exec(form);
      if (found) return found;
    }
    return undefined;
  };
  return {
    names: groups.map(([name]) => name),
    match(path) {
      const found = run(regex, path);
      if (!found) return undefined;
      const params: Record<string, string> = {};
      for (const [name, group] of groups) params[name] = decodeParam(found.groups?.[group] ?? '');
      return params;
    },
    matchEncoded(path) {
      const canonical = canonicalPath(path);
      indexed ??= userRegExp(regex.source, `${regex.flags}d`);
      const found = canonical === undefined ? undefined : run(indexed, canonical);
      const slice = ([start, end]: [number, number] = [0, 0]): string =>
        path.slice(encodedOffset(path, start), encodedOffset(path, end));
      const spans = found?.indices?.groups;
      return (
        found && Object.fromEntries(groups.map(([name, group]) => [name, slice(spans?.[group])]))
      );
    },
  };
}

/** Whether a parameter's own regular expression could take a slash, as `.*` does. */
function crossesSlashes(part: string | Parameter): boolean {
  if (typeof part === 'string' || !part.constraint || TEXT_TYPES.has(part.constraint)) return false;
  const atoms = part.constraint.match(/\[(?:\\.|[^\]\\])*\]|\\x..|\\u....|\\.|[./]/g) ?? [];
  return atoms.some((atom) => !/^\\[bB1-9k]/.test(atom) && new RegExp(atom).test('/'));
}

const isRest = ([part]: Segment): boolean => typeof part === 'object' && part.rest === true;
const isOpen = (segment: Segment): boolean => isRest(segment) || segment.some(crossesSlashes);
const literalOf = (segment: Segment): string | null =>
  segment.every((part) => typeof part === 'string') ? segment.join('') : null;

/** Slashes leave no choice in where a parameter ends, unless it shares a segment or has a pattern. */
const mayBacktrack = (segment: Segment): boolean =>
  parametersOf([segment]).some(
    ({ constraint }, at) => at > 0 || (constraint !== undefined && !TEXT_TYPES.has(constraint)),
  );

function regexOf(segments: Segment[], parameters: Parameter[], flags: string): RegExp {
  const partSource = (part: string | Parameter): string => {
    if (typeof part === 'string') return escapeRegExp(part);
    const { constraint, rest } = part;
    const takes = rest ? '.*' : (TEXT_TYPES.get(constraint ?? '') ?? constraint ?? '[^/]+');
    return `(?<p${parameters.indexOf(part)}>${takes})`;
  };
  const sources = segments.map((segment, at) => {
    const source = `/${segment.map(partSource).join('')}`;
    // The request's last slash is gone, and with it a last segment that may be empty.
    const isTail = at === segments.length - 1 && isOpen(segment);
    return isTail && new RegExp(`^${source}$`).test('/') ? `(?:${source})?` : source;
  });
  const source = `^${sources.join('')}$`;
  return segments.some(mayBacktrack) ? userRegExp(source, flags) : new RegExp(source, flags);
}

function fromSegments(source: string, segments: Segment[], ignoresCase: boolean): PathPattern {
  const parameters = parametersOf(segments);
  const literals = segments.map(literalOf);
  const openAt = segments.findIndex(isOpen);
  const isNarrowed = (segment: Segment): boolean =>
    segment.length > 1 || parametersOf([segment]).some((one) => one.constraint);
  const facts = {
    source,
    segments,
    shape: {
      segments: openAt < 0 ? literals : literals.slice(0, openAt),
      open: openAt >= 0,
      ignoresCase,
    },
    literalSegments: literals.filter((literal) => literal !== null).length,
    narrowedSegments: segments.filter(isNarrowed).length,
  };

  if (parameters.length === 0 && !ignoresCase) {
    const exact = literals.map((literal) => `/${literal}`).join('');
    const match = (path?: string): Params | undefined => (path === exact ? NO_PARAMS : undefined);
    const matchEncoded = (path: string): Params | undefined => match(canonicalPath(path));
    return { kind: 'exact', names: [], match, matchEncoded, ...facts };
  }
  const groups: Groups = parameters.map(({ name }, at) => [name, `p${at}`]);
  const kind = parameters.length === 0 ? 'exact' : openAt < 0 ? 'parameter' : 'wildcard';
  const regex = regexOf(segments, parameters, ignoresCase ? 'si' : 's');
  return { kind, ...facts, ...matchers(regex, groups, (path) => [path]) };
}

/** Compiles a `path`, or reports its mistake. `query` is what followed a `?` in it. */
export function compilePath(
  written: string,
  place: Place,
  ignoresCase = false,
): (PathPattern & { query: string }) | undefined {
  try {
    if (/^https?:\/\//i.test(written)) {
      throw new PathSyntaxError('it is a whole URL. Leave out the scheme and the host.');
    }
    const [path, query] = splitQuery(written);
    const source = path.startsWith('/') ? path : `/${path}`;
    return { query, ...fromSegments(source, parsePathSyntax(path), ignoresCase) };
  } catch (error) {
    if (!(error instanceof PathSyntaxError || error instanceof SyntaxError)) throw error;
    place.error(`in the path "${written}", ${error.message}`);
    return undefined;
  }
}

/** The whole segments that every match must begin with, so that the index can narrow the search. */
function literalPrefix({ source, flags }: RegExp): string[] {
  let depth = 0;
  for (const [token] of source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|[()|]/g)) {
    if (token === '(') depth++;
    else if (token === ')') depth--;
    else if (token === '|' && depth === 0) return [];
  }
  if (/[im]/.test(flags)) return [];
  const [, prefix = ''] = /^\^((?:\\\/[\w-]+)+)(?:\\\/(?![*?{])|\$$)/.exec(source) ?? [];
  return prefix.split('\\/').slice(1);
}

export function compilePathRegex(regex: RegExp): PathPattern {
  const names = Object.keys(new RegExp(`${regex.source}|`, regex.flags).exec('')?.groups ?? {});
  const prefix = literalPrefix(regex);
  const groups: Groups = names.map((name) => [name, name]);
  return {
    source: regex.source.replaceAll('\\/', '/'),
    kind: 'regex',
    shape: { segments: prefix, open: true },
    literalSegments: 0,
    narrowedSegments: 0,
    segments: [],
    ...matchers(regex, groups, (path) => (path ? [path, `${path}/`] : ['/'])),
  };
}

/** The parameters that have a type, as `{id:int}` has. */
export const paramTypesOf = ({ segments }: PathPattern): Map<string, string> =>
  new Map(
    parametersOf(segments).flatMap(({ name, constraint = '' }) =>
      TEXT_TYPES.has(constraint) ? [[name, constraint] as const] : [],
    ),
  );
