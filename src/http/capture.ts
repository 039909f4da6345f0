import { asBuffer, type Bytes } from './bytes.js';

const MAX_CHUNKS = 64;

/** The start of a body that passes by, and the size of all of it. */
export class Capture {
  size = 0;
  kept = 0;
  /** Most bodies are one chunk, and need no list. */
  #first: Bytes = '';
  #more: Bytes[] | undefined;

  /** `next` gets all that this one gets. */
  constructor(
    private limit: number,
    private readonly next?: Capture,
  ) {}

  get bytes(): Buffer {
    return Buffer.concat([this.#first, ...(this.#more ?? [])].map(asBuffer));
  }

  add(chunk: Bytes): void {
    this.next?.add(chunk);
    this.size += chunk.length;
    const room = this.limit - this.kept;
    if (room <= 0) return;
    // A copy, since a part would keep the whole of a large chunk in memory.
    const part = chunk.length <= room ? chunk : Buffer.from(asBuffer(chunk).subarray(0, room));
    if (this.kept === 0) this.#first = part;
    else if (!this.#more) this.#more = [part];
    else if (this.#more.push(part) > MAX_CHUNKS)
      this.#more = [Buffer.concat(this.#more.map(asBuffer))];
    this.kept += part.length;
  }

  /** From now on it only counts. */
  stop(): void {
    this.limit = 0;
  }
}
