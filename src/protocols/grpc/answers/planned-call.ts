import type { Collected } from '../../../http/carried-exchange.js';
import { HttpError } from '../../../http/http-error.js';
import type { MockRequest } from '../../../http/request.js';
import type { Render } from '../../../state/call.js';
import type { Conversation } from '../../conversation.js';
import type { GrpcCall } from '../call.js';
import { jsonOf } from '../inbox.js';
import { failureIn, type Status } from '../status.js';
import { messagesIn, rpcOf } from './content.js';
import type { Plan, Rule } from './plan.js';

/** One call that is answered by a plan. */
export class PlannedCall {
  #hasSent = false;

  constructor(
    private readonly plan: Plan,
    private readonly call: GrpcCall,
    private readonly talk: Conversation,
  ) {}

  /** `first` is sent before the plan's own messages. */
  async run(first: Buffer | undefined): Promise<void> {
    const { plan, call } = this;
    const isBoth = call.rpc?.takesStream && call.rpc.givesStream;
    const isSingle = call.rpc?.givesStream === false;
    if (first) await this.#write(first);
    const playing = this.#play(isSingle);
    const listening = isBoth ? this.#listen() : undefined;
    // Without rules it only keeps the journal, and the call does not wait for the client.
    if (!plan.rules) listening?.catch((error) => this.fail(error));
    await Promise.all([playing, plan.rules && listening]);
    if (isSingle || !plan.keepsOpen) await this.#end(plan.status);
  }

  fail(error: unknown): void {
    if (this.call.isOver) return;
    const isOurs = error instanceof HttpError;
    this.call.fail(isOurs ? error : new HttpError(500, this.talk.report(error)));
  }

  async #play(isSingle: boolean): Promise<void> {
    for await (const { content } of this.talk.play(this.plan.feed)) {
      await this.#send(content);
      if (isSingle || this.call.isOver) return;
    }
  }

  /** One message at a time, so that the replies keep the order of their causes. */
  async #listen(): Promise<void> {
    const { call, talk, plan } = this;
    let index = 0;
    for await (const message of call.inbox.take()) {
      if (call.isOver) return;
      call.record('in', message);
      const bytes = jsonOf(rpcOf(call).input, message);
      if (!plan.rules) continue;
      const request = talk.request.continued(
        { index: index++ },
        { bytes, type: 'application/json' },
      );
      const rule = await talk.decide(async (heard) => {
        const found = plan.rules?.find(({ holds }) => holds(heard));
        await found?.change.decide(heard);
        return found;
      }, request);
      if (rule) await this.#follow(rule, request);
    }
  }

  async #follow({ replies, status }: Rule, request: MockRequest): Promise<void> {
    for (const reply of replies) {
      if (!(await this.talk.wait(reply.config.delay))) return;
      const content = await this.talk.produce(reply, request);
      if (content) await this.#send(content);
    }
    if (status) await this.#end(status, request);
  }

  async #send(content: Collected): Promise<void> {
    const failure = failureIn(content);
    if (failure) return this.#end(() => failure);
    for (const message of messagesIn(content, this.call)) await this.#write(message);
  }

  #write(message: Buffer): Promise<void> {
    this.#hasSent = true;
    return this.call.write(message);
  }

  async #end(statusFor: Render<Status>, request?: MockRequest): Promise<void> {
    const { call, talk, plan } = this;
    if (call.isOver) return;
    const status = await talk.decide((last) => {
      const { trailers = [], ...rest } = statusFor(last);
      return { ...rest, trailers: [...trailers, ...plan.trailers(last).lines] };
    }, request);
    // To a client that expects one message, OK without one is a breach of the protocol.
    if (!status.code && !this.#hasSent && call.rpc?.givesStream === false) {
      await this.#write(Buffer.alloc(0));
    }
    call.finish(status);
  }
}
