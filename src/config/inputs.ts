import { createRequire } from 'node:module';
import { join } from 'node:path';

/** What a config was read from, and so what to watch. */
export interface Inputs {
  files: Set<string>;
  /** Folders in which a new file may become an input, with the test for it. */
  folders: { path: string; glob: string; depth: number; matches(file: string): boolean }[];
  /** The whole paths that importers have put into the config. */
  located: Set<string>;
}

export const noInputs = (): Inputs => ({ files: new Set(), folders: [], located: new Set() });

export function watchFolder({ folders }: Inputs, path: string, glob: string): void {
  const picomatch: typeof import('picomatch') = createRequire(import.meta.url)('picomatch');
  const isMatch = picomatch(glob, { windows: process.platform === 'win32' });
  folders.push({
    path,
    glob,
    depth: glob.includes('**') ? Infinity : glob.split('/').length - 1,
    matches: (file) => file.startsWith(join(path, '/')) && isMatch(file.slice(path.length + 1)),
  });
}
