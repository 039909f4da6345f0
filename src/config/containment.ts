import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

/** Whether `path` lies below `folder`. Resolve links in both first. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '' && way.split(sep, 1)[0] !== '..' && !isAbsolute(way);
}

/** With links resolved, as far as the path exists. */
function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** Whether `path` is `folder` or below it, wherever links lead. It need not exist. */
export function liesIn(folder: string, path: string): boolean {
  const [root, real] = [realPath(folder), realPath(path)];
  return root === real || isInside(root, real);
}
