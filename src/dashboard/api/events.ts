import type { ExchangeSummary } from '../../admin/shapes.js';
import { type Client, isRefusal } from './client.js';

export type Connection = 'connecting' | 'live' | 'lost' | 'locked';

export type ServerEvent =
  | { name: 'request'; data: ExchangeSummary }
  | { name: 'evict'; data: { before: number } }
  | { name: 'change' };

export interface Follower {
  /** The first batch of a connection starts a replay of the whole journal. */
  onEvents(events: ServerEvent[], isFirst: boolean): void;
  onEnd(connection: 'lost' | 'locked'): void;
}

/** The server sends a heartbeat every 15 seconds, so a longer silence is a dead connection. */
const SILENCE = 40_000;
const [FIRST_RETRY, LAST_RETRY] = [250, 3000];

function eventIn(block: string): ServerEvent[] {
  const [, name, data] = /^event: (\w+)\ndata: (.*)$/s.exec(block) ?? [];
  return data ? [{ name, data: JSON.parse(data) } as ServerEvent] : [];
}

/** `EventSource` cannot send the token or the scope, so the stream is read by hand. */
async function read(client: Client, stop: AbortSignal, onEvents: Follower['onEvents']) {
  const silence = new AbortController();
  const watch = () => setTimeout(() => silence.abort(), SILENCE);
  let timer = watch();
  try {
    const signal = AbortSignal.any([stop, silence.signal]);
    const { body } = await client.fetch('/events', { signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let [rest, isFirst] = ['', true];
    for (let chunk = await reader?.read(); chunk?.done === false; chunk = await reader?.read()) {
      clearTimeout(timer);
      timer = watch();
      const blocks = (rest + chunk.value).split('\n\n');
      rest = blocks.pop() ?? '';
      const events = blocks.flatMap(eventIn);
      if (events.length === 0 || stop.aborted) continue;
      onEvents(events, isFirst);
      isFirst = false;
    }
  } finally {
    clearTimeout(timer);
  }
}

/** Follows the server, through restarts, until it is stopped or the token is refused. */
export async function follow(client: Client, stop: AbortSignal, follower: Follower) {
  let pause = FIRST_RETRY;
  while (!stop.aborted) {
    const failure = await read(client, stop, (events, isFirst) => {
      pause = FIRST_RETRY;
      follower.onEvents(events, isFirst);
    }).catch((error: unknown) => error);
    if (stop.aborted) return;
    if (isRefusal(failure, 401)) return follower.onEnd('locked');
    follower.onEnd('lost');
    await new Promise((resolve) => setTimeout(resolve, pause));
    pause = Math.min(pause * 2, LAST_RETRY);
  }
}
