const PAGE = 64 * 1024;
/** In pages: what the engine's build starts with, for itself and the libraries, and its most. */
const [INITIAL, MOST] = [256, 32_768];

/** QuickJS's own limit cannot see the size of most blocks here, so the cap is on the whole memory. */
export class CappedMemory extends WebAssembly.Memory {
  /** Whether the last attempt to grow failed. The allocator asks for spare room first, then less. */
  isFull = false;

  constructor(bytes: number) {
    super({ initial: INITIAL, maximum: Math.min(MOST, INITIAL + Math.ceil(bytes / PAGE)) });
  }

  get hasGrown(): boolean {
    return this.buffer.byteLength > INITIAL * PAGE;
  }

  override grow(pages: number): number {
    this.isFull = true;
    const before = super.grow(pages);
    this.isFull = false;
    return before;
  }
}
