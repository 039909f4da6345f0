import { randomBytes } from 'node:crypto';
import { type FileHandle, mkdir, open, rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { addAbortSignal, type Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { displayPath, whyUnreadable } from '../config/read-file.js';
import { formatSize } from '../config/size.js';
import { codeOf, messageOf } from '../config/user-error.js';
import { type FileFacts, readMultipart } from '../http/bodies/multipart.js';
import { HttpError } from '../http/http-error.js';
import type { MockRequest } from '../http/request.js';
import type { Limits } from './kind.js';

/** A name that is plain, visible and legal on every system, as a stem and an extension. */
function safeName(filename: string): [string, string] {
  const name = (filename.split(/[/\\]/).at(-1) as string)
    .normalize('NFC')
    .replace(/[^\p{L}\p{M}\p{N} ._()+,@-]/gu, '_')
    .replace(/^[. -]+|[. ]+$/g, '')
    .replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))/i, '_');
  const extension = extname(name).length <= 12 ? extname(name) : '';
  return [
    [...name.slice(0, name.length - extension.length)].slice(0, 48).join('') || 'upload',
    extension,
  ];
}

/** Makes a file under a name that nothing has yet. */
async function createIn(folder: string, filename: string): Promise<[string, FileHandle]> {
  const [stem, extension] = safeName(filename);
  await mkdir(folder, { recursive: true });
  for (let attempt = 1; ; attempt++) {
    const mark = attempt <= 20 ? attempt : randomBytes(4).toString('hex');
    const name = `${stem}${attempt > 1 ? `-${mark}` : ''}${extension}`;
    try {
      return [name, await open(join(folder, name), 'wx')];
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/** The files of one request, which stay only if `keep` is called before `end`. */
export class Upload {
  readonly #names: string[] = [];
  readonly #writes: Promise<void>[] = [];
  readonly #ending = new AbortController();
  #parser: Writable | undefined;
  #size = 0;
  #isKept = false;

  constructor(
    private readonly folder: string,
    private readonly limits: Limits,
  ) {}

  /** Streams the files to the disk, and makes the form the request's parsed body. */
  async receive(request: MockRequest): Promise<void> {
    const { body } = request;
    const fields = await readMultipart(request.header('content-type') ?? '', {
      limit: this.limits.requestBody,
      feed: (parser) => {
        this.#parser = parser;
        if (body.status === 'loaded') parser.end(body.bytes);
        else body.pipe(parser);
      },
      onFile: (content, facts) => {
        this.#writes.push(this.#write(content, facts));
        return this.#writes.at(-1) as Promise<void>;
      },
    }).catch((error) => {
      if (error instanceof HttpError) throw error;
      throw new HttpError(400, `The body is not valid multipart data (${messageOf(error)}).`);
    });
    body.adopt(fields);
  }

  keep(): void {
    this.#isKept = true;
  }

  async end(): Promise<void> {
    if (this.#isKept) return;
    this.#ending.abort();
    this.#parser?.emit('error', new Error('the client left'));
    await Promise.allSettled(this.#writes);
    await Promise.allSettled(this.#names.map((name) => rm(join(this.folder, name))));
  }

  async #write(content: Readable, facts: FileFacts): Promise<void> {
    // A browser sends a part without a name for a file input that was left empty.
    if (!facts.filename || this.#ending.signal.aborted) return void content.resume();
    try {
      const [name, handle] = await createIn(this.folder, facts.filename);
      this.#names.push(name);
      facts.storedAs = name;
      await pipeline(this.#counted(content, facts), handle.createWriteStream());
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      const fault = `Cannot store a file in ${displayPath(this.folder)}: ${whyUnreadable(error)}.`;
      throw new HttpError(500, `${fault} Correct "store-uploads".`);
    }
  }

  async *#counted(content: Readable, facts: FileFacts): AsyncGenerator<Buffer> {
    for await (const chunk of addAbortSignal(
      this.#ending.signal,
      content,
    ) as AsyncIterable<Buffer>) {
      facts.size += chunk.length;
      this.#size += chunk.length;
      const { upload } = this.limits;
      if (this.#size > upload)
        throw new HttpError(
          413,
          `The files are over ${formatSize(upload)}. Raise "limits.upload".`,
        );
      yield chunk;
    }
  }
}
