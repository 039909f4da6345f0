import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file that the build has made. This module is as deep in `src/` or `dist/` as bundling left it. */
export function builtFile(name: string): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder)
    folder = dirname(folder);
  return join(folder, 'dist', name);
}

export const packageVersion = (): string =>
  JSON.parse(readFileSync(builtFile('../package.json'), 'utf8')).version;
