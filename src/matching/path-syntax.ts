import { didYouMean } from '../config/suggest.js';
import { messageOf } from '../config/user-error.js';
import { decodePath } from './canonical-path.js';
import { TEXT_TYPES } from './value-types.js';

export interface Parameter {
  name: string;
  /** A type's name or a regular expression. */
  constraint?: string;
  /** Takes all the rest of the path. */
  rest?: boolean;
}

/** What stands between two slashes: literal text, parameters, or both. */
export type Segment = (string | Parameter)[];

/** A mistake in a path, as a sentence with its remedy. */
export class PathSyntaxError extends Error {}

/** The end of the `{…}` that opens at `start`. Its regular expression may hold braces too. */
function closingBrace(path: string, start: number): number {
  let depth = 0;
  for (let at = start; at < path.length; at++) {
    if (path[at] === '\\') at++;
    else if (path[at] === '{') depth++;
    else if (path[at] === '}' && --depth === 0) return at;
  }
  throw new PathSyntaxError('a "{" is never closed. Write a literal one as %7B.');
}

function checkConstraint(constraint: string): void {
  if (TEXT_TYPES.has(constraint)) return;
  if (/^[a-z]+$/i.test(constraint)) {
    const known = [...TEXT_TYPES.keys()];
    const remedy = didYouMean(
      constraint,
      known,
      `Use ${known.join(', ')} or a regular expression.`,
    );
    throw new PathSyntaxError(`"${constraint}" is no parameter type. ${remedy}`);
  }
  try {
    new RegExp(constraint);
  } catch (error) {
    const reason = messageOf(error).split(': ').at(-1);
    throw new PathSyntaxError(`"${constraint}" is no regular expression. ${reason}.`);
  }
}

function parameter(inside: string): Parameter {
  const [, name, star, written] = /^\s*([\w-]+)\s*(?:(\*)|:(.+))?$/s.exec(inside) ?? [];
  if (!name) {
    throw new PathSyntaxError(`{${inside}} is no parameter. Write {id}, {id:int} or {rest*}.`);
  }
  if (star) return { name, rest: true };
  const constraint = written?.trim().replace(/^\^|(?<!\\)\$$/g, '');
  if (!constraint || constraint === 'string') return { name };
  checkConstraint(constraint);
  return { name, constraint };
}

/** The part that begins at `at`, and where the next one does. */
function partAt(path: string, at: number, startsSegment: boolean): [string | Parameter, number] {
  if (path[at] === '{') {
    const end = closingBrace(path, at);
    return [parameter(path.slice(at + 1, end)), end + 1];
  }
  const rest = path.slice(at);
  const [colon, name] = (startsSegment && /^:([A-Za-z_][\w-]*)/.exec(rest)) || [];
  if (colon && name) return [{ name }, at + colon.length];
  const [stars] = (startsSegment && /^\*\*?(?=\/|$)/.exec(rest)) || [];
  if (stars) return [{ name: '*', rest: true }, at + stars.length];

  const [literal = ''] = /^[^/{]+/.exec(rest) ?? [];
  if (literal.includes('*')) {
    const remedy = 'Use a parameter, as in /files/{name}.json, or %2A for a literal star.';
    throw new PathSyntaxError(`"*" can only be the whole last segment. ${remedy}`);
  }
  return [decodePath(literal), at + literal.length];
}

export function parametersOf(segments: Segment[]): Parameter[] {
  const parameters: Parameter[] = [];
  for (const segment of segments)
    for (const part of segment) if (typeof part !== 'string') parameters.push(part);
  return parameters;
}

function checkParameters(segments: Segment[]): void {
  const seen = new Set<string>();
  const last = segments.at(-1);
  for (const one of parametersOf(segments)) {
    if (seen.has(one.name) && !one.rest) {
      throw new PathSyntaxError(`the parameter "${one.name}" appears twice. Rename one.`);
    }
    seen.add(one.name);
    if (one.rest && (last?.length !== 1 || last[0] !== one)) {
      const remedy = 'For one segment in the middle, use a parameter such as {id}.';
      throw new PathSyntaxError(`a wildcard can only be the whole last segment. ${remedy}`);
    }
  }
}

/** Splits a path pattern into segments. The first slash may be missing; a last one is ignored. */
export function parsePathSyntax(path: string): Segment[] {
  const segments: Segment[] = [[]];
  for (let at = path.startsWith('/') ? 1 : 0; at < path.length; ) {
    const segment = segments.at(-1) as Segment;
    if (path[at] === '/') {
      segments.push([]);
      at++;
    } else {
      const [part, next] = partAt(path, at, segment.length === 0);
      segment.push(part);
      at = next;
    }
  }
  if (segments.at(-1)?.length === 0) segments.pop();
  checkParameters(segments);
  return segments;
}

/** Splits `/search?q=1` at the first `?` that is not inside a parameter. */
export function splitQuery(written: string): [path: string, query: string] {
  for (let at = 0; at < written.length; at++) {
    if (written[at] === '{') at = closingBrace(written, at);
    else if (written[at] === '?') return [written.slice(0, at), written.slice(at + 1)];
  }
  return [written, ''];
}
