import { asBuffer, type Bytes } from './bytes.js';

const MAX_CHUNKS = 64;

/** The start of a body that passes by, and the size of all of it. */
export class Capture {
  size = 0;
  kept = 0;
  #chunks: Bytes[] = [];

  /** `next` gets all that this one gets. */
  constructor(
    private limit: number,
    private readonly next?: Capture,
  ) {}

  get bytes(): Buffer {
    return Buffer.concat(this.#chunks.map(asBuffer));
  }

  add(chunk: Bytes): void {
    this.next?.add(chunk);
    this.size += chunk.length;
    const room = this.limit - this.kept;
    if (room <= 0) return;
    // A copy, since a part would keep the whole of a large chunk in memory.
    this.#chunks.push(
      chunk.length <= room ? chunk : Buffer.from(asBuffer(chunk).subarray(0, room)),
    );
    this.kept += Math.min(chunk.length, room);
    if (this.#chunks.length > MAX_CHUNKS) this.#chunks = [this.bytes];
  }

  /** From now on it only counts. */
  stop(): void {
    this.limit = 0;
  }
}
