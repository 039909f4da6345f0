import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Foreign } from '../../config/format.js';
import { isMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { displayPath, readDataFile, whyUnreadable } from '../../config/read-file.js';
import { isGiven, oneOrMoreOf, type Part } from '../translation/part.js';

const CONFIGS = '**/*.yml';

/** Every endpoint of a file or a folder, with those of its includes in their places. */
export function endpointsOf(document: Foreign): Part[] {
  const seen = new Set<string>();

  /** `chain` has the files being read, outermost first. */
  const inDocument = (root: Part, chain: string[]): Part[] =>
    oneOrMoreOf(root).flatMap((item) => {
      const { value, place } = item;
      if (typeof value === 'string') return inPath(document.locate(value, place), place, chain);
      if (isGiven(item) && !isMap(value))
        place.warn('this is neither an endpoint nor a file to include, and is ignored.');
      return isMap(value) ? [item] : [];
    });

  const inFolder = (folder: string, place: Place, chain: string[]): Part[] => {
    document.watchFolder(folder, CONFIGS);
    const files = globSync(CONFIGS, { cwd: folder, ignore: ['**/node_modules'] }).sort();
    if (files.length === 0) place.warn(`${displayPath(folder)} has no .yml file yet.`);
    return files
      .map((file) => resolve(folder, file))
      .filter((file) => !seen.has(realpathSync(file)))
      .flatMap((file) => inPath(file, place, chain));
  };

  const inPath = (path: string, place: Place, chain: string[]): Part[] => {
    try {
      if (statSync(path).isDirectory()) return inFolder(path, place, chain);
      document.watched.add(path);
      const real = realpathSync(path);
      if (chain.includes(real)) {
        const circle = [...chain, real].map(displayPath).join(' → ');
        place.warn(`these files include each other: ${circle}. Each is read once.`);
      }
      if (seen.has(real)) return [];
      seen.add(real);
      const root = readDataFile(path, place.problems);
      return root ? inDocument(root, [...chain, real]) : [];
    } catch (error) {
      document.watched.add(path);
      // An error, since the routes in it are unknown, and would reach the real API.
      const remedy = 'The path counts from the folder of this file.';
      place.error(`cannot include ${displayPath(path)}: ${whyUnreadable(error)}. ${remedy}`);
      return [];
    }
  };

  if (document.value === undefined) return inPath(document.file, document.place, []);
  const real = realpathSync(document.file);
  seen.add(real);
  return inDocument(document, [real]);
}
