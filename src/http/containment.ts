import { isAbsolute, relative, sep } from 'node:path';

/** Whether `path` lies below `folder`. Resolve links in both first. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '' && way.split(sep, 1)[0] !== '..' && !isAbsolute(way);
}
