import { dotPath, isJsonPath, loadJsonPath, stepsOf } from '../../http/field-path.js';
import { printed } from '../languages/language.js';
import { COMPUTED } from './helper.js';

/** The value at a path, or nothing. */
export type Select = (root: unknown, path: unknown) => unknown;

/** A path that can name only one value. Any other gives a list. */
const isSingular = (path: string): boolean =>
  /^\$(?:\.[^.[\]*^~]+|\[(?:\d+|'[^']*'|"[^"]*"|\(@\.length-\d+\))\])*$/.test(path);

const CALLS = /(?<!\.(?:match|test|includes|startsWith|endsWith|toLowerCase))(?<=[\w$\])])\s*\(/;

/** A computed path may hold request text, so its filters get to call only what is harmless. */
function checkComputed(path: string): void {
  if (CALLS.test(path) || /`|\?\.|\/[*/]|constructor|prototype|__/.test(path)) {
    throw new Error('a computed JSONPath may compare and match, and call nothing else');
  }
}

/** In a form or a query, `a=1,2` is text, and yet has an `a.0`. */
function byDots(path: string): (root: unknown) => unknown {
  const select = dotPath(path);
  const [, parent, index] = /^(.+?)(?:\.(\d+)|\[(\d+)\])$/.exec(path) ?? [];
  if (parent === undefined) return (root) => select(root)[0];
  const selectParent = dotPath(parent);
  const at = Number(index ?? stepsOf(path).at(-1));
  return (root) => {
    const [holder] = selectParent(root);
    return typeof holder === 'string' ? holder.split(',')[at] : select(root)[0];
  };
}

/** Selects by a dot path or a JSONPath. `known` is the path as far as the template says. */
export async function prepareSelect(known: unknown): Promise<Select> {
  const isComputed = known === COMPUTED;
  const jsonPath = isComputed || isJsonPath(printed(known)) ? await loadJsonPath() : undefined;
  const compile = (path: string): ((root: unknown) => unknown) => {
    if (!jsonPath || !isJsonPath(path)) return byDots(path);
    if (isComputed) checkComputed(path);
    const select = jsonPath(path);
    if (isSingular(path)) return (root) => select(root)[0];
    return (root) => {
      const found = select(root);
      return found.length > 0 ? found : undefined;
    };
  };
  return isComputed ? (root, path) => compile(printed(path))(root) : compile(printed(known));
}
