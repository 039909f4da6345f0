/**
 * Puts a new CA's files in a folder, with no lock that a crash could leave held.
 *
 * A process first proposes a whole CA by renaming a scratch folder to `.ca-pending`, which fails
 * while another proposal is there. Any process that finds a proposal copies it into place, and
 * removes it only afterwards. Racing processes therefore write the same bytes, a late proposal
 * finds the place taken, and the next start finishes what a crash interrupted.
 */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { codeOf, UserError } from '../config/user-error.js';
import { CERT_FILE, FORMAT_FILE, FORMAT_TEXT, KEY_FILE, readIfPresent } from './ca-files.js';
import type { KeyPair } from './key-pair.js';

const PENDING = '.ca-pending';
const PROPOSAL = 'pair.pem';
const PAIR = /^(?<key>-----BEGIN PRIVATE.+)(?<cert>-----BEGIN CERT.+END CERTIFICATE-----\n)$/s;
const PRIVATE = 0o600;
const PUBLIC = 0o644;

// Only our own names, since the folder may hold files that the user does want in git.
const GITIGNORE = `# Mockover's local certificate authority. Its key must stay on this computer.
/${KEY_FILE}
/${CERT_FILE}
/${FORMAT_FILE}
/.ca-pending/
/.ca-scratch-*/
`;

/** Offers `pair` as the folder's CA. Another process's offer may win. */
export function proposeCa(folder: string, pair: KeyPair): void {
  changing(folder, () => {
    mkdirSync(folder, { recursive: true });
    writeIfAbsent(folder, '.gitignore', GITIGNORE, PUBLIC);
    // Windows cannot rename onto the empty folder that a crash may have left.
    attempt(() => rmdirSync(join(folder, PENDING)));
    inScratch(folder, (scratch) => {
      writeFileSync(join(scratch, PROPOSAL), pair.key + pair.cert, { mode: PRIVATE, flush: true });
      try {
        renameSync(scratch, join(folder, PENDING));
      } catch (error) {
        if (!['ENOTEMPTY', 'EEXIST', 'EPERM'].includes(codeOf(error) ?? '')) throw error;
      }
    });
  });
}

/** Installs the proposed CA, if there is one and no other CA stands in its place. */
export function installProposedCa(folder: string): void {
  const file = join(folder, PENDING, PROPOSAL);
  const proposal = readIfPresent(file);
  if (proposal === undefined) return;

  const { key, cert } = PAIR.exec(proposal)?.groups ?? {};
  if (!key || !cert) {
    throw new UserError(`${file} is damaged. Delete the ${PENDING} folder and start again.`);
  }
  const fits = (name: string, text: string): boolean =>
    (readIfPresent(join(folder, name)) ?? text) === text;
  if (fits(KEY_FILE, key) && fits(CERT_FILE, cert)) {
    changing(folder, () => {
      writeIfAbsent(folder, FORMAT_FILE, `${FORMAT_TEXT}\n`, PUBLIC);
      writeIfAbsent(folder, KEY_FILE, key, PRIVATE);
      writeIfAbsent(folder, CERT_FILE, cert, PUBLIC);
    });
  }
  attempt(() => rmSync(join(folder, PENDING), { recursive: true }));
}

/** Covers a CA that was copied here without its `.gitignore`. */
export function keepOutOfGit(folder: string): void {
  attempt(() => writeIfAbsent(folder, '.gitignore', GITIGNORE, PUBLIC));
}

/** The file appears whole or not at all. */
function writeIfAbsent(folder: string, name: string, text: string, mode: number): void {
  const target = join(folder, name);
  if (existsSync(target)) return;
  inScratch(folder, (scratch) => {
    writeFileSync(join(scratch, name), text, { mode, flush: true });
    try {
      renameSync(join(scratch, name), target);
    } catch (error) {
      // Windows refuses while the process that got there first has the file open.
      if (!existsSync(target)) throw error;
    }
  });
}

function inScratch(folder: string, work: (scratch: string) => void): void {
  const scratch = mkdtempSync(join(folder, '.ca-scratch-'));
  try {
    work(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function changing(folder: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new UserError(
      `Cannot store the local CA in ${folder} (${codeOf(error)}). ` +
        'Set tls.dir to a folder that this user may write to.',
      { cause: error },
    );
  }
}

function attempt(tidy: () => void): void {
  try {
    tidy();
  } catch {
    // Another process was quicker, or the folder is read-only. The CA works either way.
  }
}
