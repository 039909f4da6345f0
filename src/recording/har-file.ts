import {
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { displayPath, whyUnreadable } from '../config/read-file.js';
import type { Reports } from '../http/lifetime.js';
import { harLog } from './har.js';

// One entry on each line, so that the next goes where this end was.
const END = '\n]}}\n';
const OUR_START = '{"log":{"version":"1.2","creator":{"name":"Mockover"';

function textAt(descriptor: number, position: number, length: number): string {
  const buffer = Buffer.alloc(length);
  return buffer.toString('utf8', 0, readSync(descriptor, buffer, 0, length, Math.max(0, position)));
}

/** Says whether it could: the file must be ours, and whole. */
function append(file: string, entries: string[]): boolean {
  const descriptor = openSync(file, 'r+');
  try {
    const end = fstatSync(descriptor).size - END.length;
    if (
      textAt(descriptor, 0, OUR_START.length) !== OUR_START ||
      textAt(descriptor, end, END.length) !== END
    )
      return false;
    const bytes = Buffer.from(
      `${textAt(descriptor, end - 1, 1) === '[' ? '' : ','}\n${entries.join(',\n')}${END}`,
    );
    try {
      for (let at = 0; at < bytes.length; )
        at += writeSync(descriptor, bytes, at, bytes.length - at, end + at);
    } catch (error) {
      // On a full disk, the file is put back as it was.
      ftruncateSync(descriptor, end);
      writeSync(descriptor, END, end);
      throw error;
    }
    return true;
  } finally {
    closeSync(descriptor);
  }
}

function create(file: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, JSON.stringify(harLog([])).slice(0, -3) + END, { mode: 0o600 });
}

function moveAside(file: string): string {
  const named = (count: number): string => file.replace(/(\.har)?$/i, `.${count}$1`);
  let count = 1;
  while (existsSync(named(count))) count++;
  renameSync(file, named(count));
  return named(count);
}

/** A server's HAR files. Each is valid after every write, and a write costs only what it adds. */
export class HarFiles {
  readonly #due = new Map<string, string[]>();
  readonly #open = new Set<() => void>();
  #writing: NodeJS.Immediate | undefined;

  constructor(private readonly reports: Reports) {}

  /** Gives what to call when an exchange is over. If the server closes first, it is written as it is. */
  expect(file: string, entryOf: () => object): () => void {
    const add = (): void => {
      if (!this.#open.delete(add)) return;
      const entries = this.#due.get(file) ?? [];
      entries.push(JSON.stringify(entryOf()));
      this.#due.set(file, entries);
      this.#writing ??= setImmediate(() => this.#write());
    };
    this.#open.add(add);
    return add;
  }

  close(): void {
    for (const add of this.#open) add();
    this.#write();
  }

  #write(): void {
    clearImmediate(this.#writing);
    this.#writing = undefined;
    for (const [file, entries] of this.#due) {
      try {
        if (existsSync(file) && append(file, entries)) continue;
        if (existsSync(file))
          this.reports.hint(
            `${displayPath(file)} was not a whole HAR file of ours, so it is now ${displayPath(moveAside(file))}.`,
          );
        create(file);
        append(file, entries);
      } catch (error) {
        this.reports.hint(
          `Cannot write ${displayPath(file)}: ${whyUnreadable(error)}. Correct "har".`,
        );
      }
    }
    this.#due.clear();
  }
}
