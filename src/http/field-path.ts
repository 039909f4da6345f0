import { isMap } from '../config/json.js';
import { messageOf } from '../config/user-error.js';

/** Every value that a path selects: none for a missing field. */
export type FieldPath = (root: unknown) => unknown[];

/** A value's own entry, and never anything from a prototype. */
export function entryOf(holder: unknown, key: string | number): unknown {
  if (Array.isArray(holder)) return Object.hasOwn(holder, key) ? holder[key as number] : undefined;
  return isMap(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
}

/** `user.tags.0` or `user.tags[0]`. A backslash makes a dot part of the name. */
export const stepsOf = (path: string): string[] =>
  (path.match(/(?:\\.|[^.[\]\\])+/g) ?? []).map((step) => step.replace(/\\(.)/g, '$1'));

export function dotPath(path: string): FieldPath {
  const steps = stepsOf(path);
  return (root) => {
    // A flat form may well have a field called `user.name`.
    const whole = entryOf(root, path);
    const value = whole === undefined ? steps.reduce(entryOf, root) : whole;
    return value === undefined ? [] : [value];
  };
}

export const isJsonPath = (path: string): boolean => /^\$(?:$|[.[])/.test(path);

function checkBrackets(path: string): void {
  const bare = path.replace(/\\.|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/g, '');
  const count = (char: string): number => bare.split(char).length;
  if (count('[') !== count(']') || count('(') !== count(')')) {
    throw new Error('a bracket is not closed');
  }
}

const MAX_CACHED = 1000;

/** Loads the JSONPath library. Its filters run in an interpreter, never through `eval`. */
export async function loadJsonPath(): Promise<(path: string) => FieldPath> {
  const { JSONPath } = await import('jsonpath-plus');
  let compiled = 0;
  return (path) => {
    checkBrackets(path);
    // The library keeps every path that it has seen, and templates can make new ones without end.
    if (++compiled % MAX_CACHED === 0) Object.assign(JSONPath, { cache: {} });
    const options = { path, wrap: true, eval: 'safe', ignoreEvalErrors: true } as const;
    return (root) =>
      root === undefined ? [] : (JSONPath({ ...options, json: root as object }) ?? []);
  };
}

/** Compiles a dot path or a JSONPath. A mistake comes back as a sentence. */
export async function compileFieldPath(path: string): Promise<FieldPath | string> {
  if (!isJsonPath(path)) return dotPath(path);
  const jsonPath = await loadJsonPath();
  try {
    return jsonPath(path);
  } catch (error) {
    return `"${path}" is no JSONPath: ${messageOf(error)}. Write one such as $.items[0].id.`;
  }
}
