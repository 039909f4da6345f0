import { Capture } from '../http/capture.js';

export interface LoggedMessage {
  direction: 'in' | 'out';
  time: number;
  label: string | undefined;
  content: Capture;
}

/** What a message's objects take, beside its bytes. */
const OVERHEAD = 256;

/** The latest messages of one conversation, and the number of all. */
export class MessageLog {
  count = 0;
  weight = 0;
  readonly kept: LoggedMessage[] = [];

  add(
    { direction, bytes, label }: Pick<LoggedMessage, 'direction' | 'label'> & { bytes: Buffer },
    limit: number,
  ): void {
    const content = new Capture(limit);
    // A copy, since a small message may be a part of a large read.
    content.add(bytes.length > limit ? bytes : bytes.toString('latin1'));
    this.count++;
    this.kept.push({ direction, label, content, time: Date.now() });
    this.weight += OVERHEAD + content.kept;
    while (this.weight > limit && this.kept.length > 1) {
      this.weight -= OVERHEAD + (this.kept.shift() as LoggedMessage).content.kept;
    }
  }
}
