import { existsSync, opendirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../config/decode-text.js';
import { isMap } from '../../config/json.js';

/** A look at a folder ends after this many entries, however large the folder is. */
const MAX_ENTRIES = 3000;
const MAX_CONFIG_SIZE = 100_000;
const MOCK_NAME = /^(?:get|post|put|patch|delete|head|options|connection|message)\.mock$/i;

const isSkipped = (name: string): boolean =>
  name === 'node_modules' || (name.startsWith('.') && name !== '.well-known');

/** The `config.yml` of the original, or the `config.json` of the rewrite. */
export function isCamouflageConfig(document: unknown): boolean {
  if (!isMap(document) || 'mappings' in document || 'mocks' in document) return false;
  const { protocols, mocksDir } = document;
  if (!isMap(protocols)) return typeof mocksDir === 'string';
  const isProtocol = (one: unknown): boolean =>
    isMap(one) && ('mocks_dir' in one || 'enable' in one || 'port' in one);
  return ['http', 'https', 'ws', 'grpc'].some((name) => isProtocol(protocols[name]));
}

export function configIn(folder: string): string | undefined {
  const namesMocks = (file: string): boolean => {
    try {
      const found = statSync(file);
      if (!found.isFile() || found.size > MAX_CONFIG_SIZE) return false;
      return /\bmocks(?:_dir|Dir)"?\s*:/.test(decodeText(readFileSync(file)).text);
    } catch {
      return false;
    }
  };
  return ['config.yml', 'config.yaml', 'config.json']
    .map((name) => join(folder, name))
    .find(namesMocks);
}

/** One by one, so that a huge folder is never listed whole. */
function* entriesIn(folder: string): Generator<{ name: string; isDirectory(): boolean }> {
  try {
    const listing = opendirSync(folder);
    try {
      for (let entry = listing.readSync(); entry; entry = listing.readSync()) yield entry;
    } finally {
      listing.closeSync();
    }
  } catch {
    // A folder that cannot be read shows no mocks.
  }
}

/** Depth first, since mocks lie at the ends of their paths. */
function holdsMocks(root: string): boolean {
  const waiting = [root];
  let left = MAX_ENTRIES;
  for (let folder = waiting.pop(); folder; folder = waiting.pop()) {
    let listed = 0;
    for (const entry of entriesIn(folder)) {
      if (MOCK_NAME.test(entry.name)) return true;
      if (--left === 0) return false;
      if (entry.isDirectory() && !isSkipped(entry.name)) waiting.push(join(folder, entry.name));
      if (++listed === MAX_ENTRIES / 3) break;
    }
  }
  return false;
}

export function isCamouflage(path: string, isFolder: boolean): boolean {
  if (!isFolder) return /\.mock$/i.test(path);
  if (['yaml', 'yml', 'json'].some((end) => existsSync(join(path, `mockover.${end}`))))
    return false;
  return configIn(path) !== undefined || holdsMocks(join(path, 'mocks')) || holdsMocks(path);
}
