import { formatDuration } from '../../config/duration.js';
import type { Place } from '../../config/place.js';
import type { StepConfig, WebSocketConfig } from '../../config/schema/websocket.js';
import type { MockRequest } from '../../http/request.js';
import type { Stage } from '../stage.js';
import { compileFrameTest, type FrameTest, type Received } from './frames.js';
import type { Peer } from './peer.js';
import { compileReplies, type Replies } from './replies.js';

export interface Step {
  config: StepConfig;
  messages: Replies;
  awaited: FrameTest | undefined;
}

const POLICY_VIOLATION = 1008;
const MAX_EARLY = 100;

export async function compileSteps(
  { steps = [], repeat }: WebSocketConfig,
  place: Place,
  stage: Stage,
): Promise<Step[]> {
  const waits = ({ send, ...others }: StepConfig): boolean =>
    send ? send.some(({ delay }) => delay?.max) : others.wait?.max !== 0;
  if (repeat === Infinity && steps.length > 0 && !steps.some(waits)) {
    place.at('repeat').error('these steps would repeat without a pause. Add a "wait" step.');
  }
  const compiled: Step[] = [];
  for (const [at, config] of steps.entries()) {
    const [own, filter] = [place.at('steps', at), config['wait-for']];
    compiled.push({
      config,
      messages: await compileReplies(config.send, own.at('send'), stage),
      awaited: filter && (await compileFrameTest(filter, own.at('wait-for'), stage)),
    });
  }
  return compiled;
}

/** One client's way through the steps. */
export class Walk {
  /** A quick client may answer before the step that waits for that has begun. */
  readonly #early: Received[] = [];
  #waiting: { test: FrameTest; take(message: Received | undefined): void } | undefined;
  /** The message that the last "wait-for" took, for the templates of the steps after it. */
  #about: MockRequest;

  constructor(
    private readonly steps: Step[],
    private readonly peer: Peer,
  ) {
    this.#about = peer.conversation.request;
    peer.conversation.ending.listen(() => this.#waiting?.take(undefined));
  }

  /** `progress` holds the number of steps that are done, and may outlast the connection. */
  async run(rounds: number, progress: { done: number }): Promise<void> {
    const { steps, peer } = this;
    const total = steps.length * rounds;
    if (progress.done >= total) progress.done = 0;
    for (let index = progress.done; index < total; index++) {
      const step = steps[index % steps.length] as Step;
      if (!(await peer.conversation.wait(step.config.wait))) return;
      if (step.awaited) await this.#await(step, step.awaited, index % steps.length);
      const about = this.#about.continued({ index: Math.floor(index / steps.length) });
      if (peer.conversation.isOver) return;
      if (step.config.send)
        await peer.sendAll(await peer.conversation.decide(step.messages, about));
      progress.done = index + 1;
      if (step.config.close) peer.close(step.config.close);
    }
  }

  /** Whether a waiting step takes the message. */
  async offer(message: Received): Promise<boolean> {
    const waiting = this.#waiting;
    if (!waiting) {
      const isWanted = this.steps.some(({ awaited }) => awaited);
      if (isWanted && this.#early.push(message) > MAX_EARLY) this.#early.shift();
      return false;
    }
    const passes = await this.#passes(waiting.test, message);
    if (passes) waiting.take(message);
    return passes;
  }

  async #passes(test: FrameTest, message: Received): Promise<boolean> {
    return this.peer.conversation.decide((call) => test(call, message), message.request);
  }

  async #await(
    { config: { timeout, optional } }: Step,
    test: FrameTest,
    at: number,
  ): Promise<void> {
    let taken: Received | undefined;
    while (!taken && this.#early.length > 0) {
      const message = this.#early.shift() as Received;
      if (await this.#passes(test, message)) taken = message;
    }
    if (!this.peer.conversation.isOver) taken ??= await this.#next(test, timeout);
    if (taken) this.#about = taken.request;
    if (taken || optional || this.peer.conversation.isOver) return;
    const reason = `No message for step ${at + 1} came within ${formatDuration(timeout ?? 0)}`;
    this.peer.close({ code: POLICY_VIOLATION, reason });
  }

  #next(test: FrameTest, timeout: number | undefined): Promise<Received | undefined> {
    return new Promise((resolve) => {
      const take = (message?: Received): void => {
        clearTimeout(timer);
        if (this.#waiting?.take === take) this.#waiting = undefined;
        resolve(message);
      };
      const timer = timeout ? setTimeout(take, timeout) : undefined;
      this.#waiting = { test, take };
    });
  }
}
