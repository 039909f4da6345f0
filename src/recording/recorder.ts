import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../config/decode-text.js';
import { tryLock } from '../config/file-lock.js';
import { freeName } from '../config/free-name.js';
import { isMap, type JsonMap } from '../config/json.js';
import { displayPath, whyUnreadable } from '../config/read-file.js';
import { replaceFileSync, stampOf } from '../config/replace-file.js';
import { codeOf, messageOf, UserError } from '../config/user-error.js';
import type { Reports } from '../http/lifetime.js';
import { derivedId } from '../mocks/ids.js';
import { type Recorded, RecordedConfig } from './recorded-config.js';
import { digestOf, type Take } from './take.js';

const MIN_PAUSE = 100;
const RETRY = 1000;
const NEVER = new Int32Array(new SharedArrayBuffer(4));
/** A body's file is named for its content, so one that has been edited gives itself away. */
const BODY_FILE = /^bodies\/[\w-]+-([\da-f]{10})\.\w+$/;

/** Neither an error nor a redirect, as to a login, takes the place of a better answer. */
const mayReplace = (old: unknown, code: number): boolean =>
  Math.floor(code / 100) <= Math.floor(Number(old) / 100);

function idFor({ matching: { method, path, graphql } }: Take, taken: Set<string>): string {
  const operation = isMap(graphql) ? graphql.operation : graphql;
  const base = derivedId({
    method: [String(method)],
    path: `${String(path).split('?')[0]}/${operation ?? ''}`,
  });
  return freeName(base, (id) => taken.has(id));
}

/** One folder of recorded answers. They are written in batches, and all at `close`. */
export class Recorder {
  readonly file: string;
  readonly #due = new Map<string, Take>();
  #read: { stamp: string; config: RecordedConfig } | undefined;
  #timer: NodeJS.Timeout | undefined;
  #pause = MIN_PAUSE;

  constructor(
    private readonly dir: string,
    private readonly reports: Reports,
  ) {
    this.file = join(dir, 'mockover.yaml');
  }

  /** Why the file cannot be recorded into, if it cannot. */
  get fault(): string | undefined {
    try {
      const isFile = statSync(this.dir, { throwIfNoEntry: false })?.isDirectory() === false;
      return isFile
        ? `${displayPath(this.dir)} is a file, and a recording is a folder`
        : void this.#config();
    } catch (error) {
      return `${displayPath(this.file)} ${codeOf(error) ? `cannot be read: ${whyUnreadable(error)}` : messageOf(error)}`;
    }
  }

  /** Two mappings on one address would make a config that cannot be served. */
  clashWith(mapping: Pick<Take, 'from' | 'to'>): string | undefined {
    const other = this.#config().otherUpstreamAt(mapping);
    return other && `${displayPath(this.file)} has a recording of ${other} at ${mapping.from}`;
  }

  add(take: Take): void {
    const key = `${take.to} ${take.key}`;
    if (mayReplace(this.#due.get(key)?.response.code ?? 500, take.response.code))
      this.#due.set(key, take);
    this.#timer ??= setTimeout(() => this.flush(), this.#pause);
  }

  has(mapping: Pick<Take, 'from' | 'to'>, key: string): boolean {
    return (
      this.#due.has(`${mapping.to} ${key}`) || (!this.fault && this.#config().has(mapping, key))
    );
  }

  /** The mock for a request, as the file has it by now. */
  find(mapping: Pick<Take, 'from' | 'to'>, key: string): JsonMap | undefined {
    this.flush();
    return this.fault ? undefined : this.#config().find(mapping, key)?.value;
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#due.size === 0) return;
    const start = performance.now();
    const failure = this.#writeInTurn();
    // A large file is written seldom, so that writing never takes much of the time.
    this.#pause = Math.max(MIN_PAUSE, 10 * (performance.now() - start));
    if (!failure) return;
    this.reports.hint(`${failure}. What is recorded waits until that is mended.`);
    this.#timer = setTimeout(() => this.flush(), RETRY);
  }

  close(): void {
    this.flush();
    clearTimeout(this.#timer);
    if (this.#due.size === 0) return;
    const rescue = join(this.dir, `unmerged-${Date.now()}.yaml`);
    const failure = this.#tryToWrite(rescue, new RecordedConfig());
    if (failure) throw new UserError(`${failure}. The last answers are lost.`);
    this.reports.hint(`The last answers are in ${displayPath(rescue)}.`);
  }

  /** Another process may be recording into the same folder. Its write takes only a moment. */
  #writeInTurn(): string | undefined {
    let unlock: (() => void) | undefined;
    try {
      for (unlock = tryLock(this.file); !unlock; unlock = tryLock(this.file))
        Atomics.wait(NEVER, 0, 0, 5);
      return this.fault ?? this.#tryToWrite(this.file, this.#config());
    } catch (error) {
      return `Cannot write ${displayPath(this.file)}: ${whyUnreadable(error)}`;
    } finally {
      unlock?.();
    }
  }

  /** Read again whenever it has changed, since the user may be editing it. */
  #config(): RecordedConfig {
    const stamp = stampOf(this.file);
    if (this.#read?.stamp !== stamp) {
      this.#read = {
        stamp,
        config: new RecordedConfig(stamp && decodeText(readFileSync(this.file)).text),
      };
    }
    return this.#read.config;
  }

  /** The bodies come first and go last, so that the config never names a file that is not there. */
  #tryToWrite(file: string, config: RecordedConfig): string | undefined {
    try {
      const changes = [...this.#due.values()].flatMap((take) => this.#merge(config, take) ?? []);
      const text = changes.length > 0 ? String(config) : '';
      if (text) replaceFileSync(file, text);
      if (file === this.file) this.#read = { stamp: stampOf(file), config };
      this.#due.clear();
      for (const { stale, ...change } of changes) {
        if (stale && !text.includes(stale)) rmSync(join(this.dir, stale), { force: true });
        this.reports.recorded({ ...change, file: displayPath(file) });
      }
      return undefined;
    } catch (error) {
      this.#read = undefined;
      return `Cannot write ${displayPath(file)}: ${whyUnreadable(error)}`;
    }
  }

  #merge(
    config: RecordedConfig,
    take: Take,
  ):
    | (Omit<Parameters<Reports['recorded']>[0], 'file'> & { stale?: string | undefined })
    | undefined {
    const { redacted, key } = take;
    const old = config.find(take, key);
    if (!old) {
      const id = idFor(take, config.ids(take));
      config.add(take, id, this.#responseOf(take, id));
      return { id, outcome: 'added', redacted };
    }
    if (!this.#isOurs(old)) return undefined;
    const [id, { code, file }] = [String(old.value.id), old.value.response as JsonMap];
    if (
      !mayReplace(code, take.response.code) ||
      !config.update(old, key, this.#responseOf(take, id))
    )
      return undefined;
    return { id, outcome: 'updated', redacted, stale: file as string | undefined };
  }

  #isOurs({ isUntouched, value }: Recorded): boolean {
    const file = isUntouched && (value.response as JsonMap).file;
    if (typeof file !== 'string') return isUntouched;
    const [digest, path] = [BODY_FILE.exec(file)?.[1], join(this.dir, file)];
    return digest !== undefined && (!existsSync(path) || digestOf(readFileSync(path)) === digest);
  }

  #responseOf({ response, file }: Take, id: string): JsonMap {
    if (!file) return response;
    const name = `bodies/${id}-${digestOf(file.bytes)}.${file.extension}`;
    if (!existsSync(join(this.dir, name))) replaceFileSync(join(this.dir, name), file.bytes);
    return { ...response, file: name };
  }
}

/** A server's recorders: one for each folder, however many mappings and reloads use it. */
export class Recorders {
  readonly #byFolder = new Map<string, Recorder>();

  constructor(private readonly reports: Reports) {}

  at(dir: string): Recorder {
    if (!this.#byFolder.has(dir)) this.#byFolder.set(dir, new Recorder(dir, this.reports));
    return this.#byFolder.get(dir) as Recorder;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#byFolder.values()].map(async (recorder) => recorder.close()));
  }
}
