import { open, readdir, readFile, realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning, tryLock } from '../config/file-lock.js';
import { displayPath, whyUnreadable } from '../config/read-file.js';
import { stampOf } from '../config/replace-file.js';
import { codeOf, messageOf, UserError } from '../config/user-error.js';
import type { Backing } from './backing.js';
import type { Contents, Draft } from './contents.js';
import type { Changes } from './entry.js';
import { formatState, parseState } from './file-format.js';

/** Removes what a process that was killed in mid-write has left. */
async function tidyBeside(file: string): Promise<void> {
  for (const name of await readdir(dirname(file))) {
    const [, owner, pid] = /^(.*)\.(\d+)\.tmp$/.exec(name) ?? [];
    if (owner === basename(file) && !isRunning(Number(pid)))
      await rm(join(dirname(file), name), { force: true });
  }
}

/** The file is whole at every moment: the old one, until the new one is on the disk. */
async function replaceFile(file: string, text: string): Promise<void> {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    const handle = await open(temporary, 'w', 0o600);
    await handle
      .writeFile(text)
      .then(() => handle.datasync())
      .finally(() => handle.close());
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

class FileBacking implements Backing {
  readonly isLocal = true;
  /** Of the file as we last read or wrote it. */
  #stamp: string | undefined;
  #unlock: (() => void) | undefined;

  constructor(private readonly file: string) {}

  get isCurrent(): boolean {
    return stampOf(this.file) === this.#stamp;
  }

  /** Reads the file again if someone else has changed it, so that no write hides their work. */
  async refresh(contents: Contents): Promise<void> {
    const stamp = stampOf(this.file);
    if (stamp !== this.#stamp) contents.replace(await this.#read());
    this.#stamp = stamp;
  }

  async begin(contents: Contents): Promise<void> {
    await this.#lock().catch((error) => this.#unwritable(error));
    await this.refresh(contents).catch((error) => {
      this.#unlock?.();
      throw error;
    });
  }

  async commit(draft: Draft): Promise<void> {
    try {
      if (draft.changes.size === 0) return;
      await replaceFile(this.file, formatState(draft)).catch((error) => this.#unwritable(error));
      this.#stamp = stampOf(this.file);
    } finally {
      this.#unlock?.();
    }
  }

  close(): void {}

  async #lock(): Promise<void> {
    for (this.#unlock = tryLock(this.file); !this.#unlock; this.#unlock = tryLock(this.file))
      await sleep(1);
  }

  #unwritable(error: unknown): never {
    throw this.#failure(`cannot be written (${whyUnreadable(error)})`, 'Correct "state.file".');
  }

  async #read(): Promise<Changes> {
    const bytes = await readFile(this.file).catch((error) => {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw this.#failure(`cannot be read: ${whyUnreadable(error)}`, 'Correct "state.file".');
    });
    try {
      return bytes ? parseState(bytes) : new Map();
    } catch (error) {
      throw this.#failure(
        messageOf(error),
        'It is left as it is. Mend it, or move it away to start afresh.',
      );
    }
  }

  #failure(fault: string, remedy: string): UserError {
    return new UserError(`The state file ${displayPath(this.file)} ${fault}. ${remedy}`);
  }
}

/** Throws if the file is damaged. It is made at the first change. */
export async function openFile(path: string, contents: Contents): Promise<Backing> {
  // A rename would replace a link, and not what it leads to.
  const file = await realpath(path).catch(() => path);
  const backing = new FileBacking(file);
  await backing.refresh(contents);
  await tidyBeside(file).catch(() => {});
  return backing;
}
