import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, UserError } from '../config/user-error.js';
import type { KeyPair } from './key-pair.js';

export const CERT_FILE = 'ca.pem';
export const KEY_FILE = 'ca-key.pem';
export const FORMAT_FILE = 'ca-format.json';

const FORMAT_VERSION = 1;
export const FORMAT_TEXT = `{"version": ${FORMAT_VERSION}}`;

export const START_AFRESH =
  `delete ${CERT_FILE} and ${KEY_FILE} from that folder to get a new CA, ` +
  'which you will have to trust again';

export function damagedFile(file: string, fault: string): UserError {
  return new UserError(`${file} ${fault}. Restore it from a backup, or ${START_AFRESH}.`);
}

export function readIfPresent(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw new UserError(
      `Cannot read ${file} (${codeOf(error)}). Make it a file that this user may read, ` +
        'or set tls.dir to another folder.',
    );
  }
}

export function holdsCaFiles(folder: string): boolean {
  return existsSync(join(folder, KEY_FILE)) || existsSync(join(folder, CERT_FILE));
}

/** Throws if the folder declares a format that this release cannot read. */
export function checkFormat(folder: string): void {
  const file = join(folder, FORMAT_FILE);
  const text = readIfPresent(file);
  if (text === undefined) return;
  const version = versionIn(text);
  if (version === FORMAT_VERSION) return;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw new UserError(
      `${file} says that this CA has format ${version}, and this Mockover reads format ` +
        `${FORMAT_VERSION}. Upgrade Mockover, or set tls.dir to another folder.`,
    );
  }
  throw new UserError(
    `${file} is damaged. Restore it from a backup, or write ${FORMAT_TEXT} in it.`,
  );
}

function versionIn(text: string): unknown {
  try {
    return JSON.parse(text).version;
  } catch {
    return undefined;
  }
}

export function readCaFiles(folder: string): KeyPair {
  const readHalf = (name: string): string => {
    const text = readIfPresent(join(folder, name));
    if (text === undefined) throw damagedFile(join(folder, name), 'is missing');
    return text;
  };
  const pair = { cert: readHalf(CERT_FILE), key: readHalf(KEY_FILE) };

  // Other tools use the same two names, and their CA is not ours to sign with.
  const formatFile = join(folder, FORMAT_FILE);
  if (!existsSync(formatFile)) {
    throw new UserError(
      `${formatFile} is missing. If Mockover made the CA in that folder, write ${FORMAT_TEXT} ` +
        'to that file. If another tool did, set tls.dir to another folder.',
    );
  }
  return pair;
}
