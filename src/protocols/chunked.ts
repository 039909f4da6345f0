import { Readable } from 'node:stream';
import type { DelayRange } from '../config/duration.js';
import type { ChunkedConfig } from '../config/schema/streams.js';
import { CarriedExchange } from '../http/carried-exchange.js';
import { applyChanges, headerValue } from '../http/headers.js';
import { blankRequest } from '../http/imagined-request.js';
import type { Delivery, Kind, KindSetting, Overlay, Responder } from '../responses/kind.js';
import { Conversation } from './conversation.js';
import { compileCue, compileCues, feedOf } from './cues.js';
import { pour } from './pour.js';

const NDJSON = 'application/x-ndjson';
const LINE_FEED = Buffer.from('\n');
const DEFAULT_SIZE = 1024;

const framing = ({ code = 200, changes }: Overlay, type: string | undefined) => ({
  head: { code, headers: applyChanges(type ? ['Content-Type', type] : [], changes) },
  mustBeWhole: true,
});

/** Chunks that the config lists, each rendered when its time has come. */
async function listed(config: ChunkedConfig, setting: KindSetting): Promise<Responder> {
  const { ndjson } = config;
  const chunks = ndjson?.map((json) => ({ json })) ?? config.chunks;
  const place = setting.place.at('chunked', ndjson ? 'ndjson' : 'chunks');
  if (config.size !== undefined) {
    const fault = 'each entry of the list is one chunk, so "size" has no effect.';
    setting.place.at('chunked', 'size').warn(`${fault} Remove it.`);
  }
  const { seed, templated } = config;
  const own = chunks?.map((one) => ({ seed, templated, ...one }));
  const feed = feedOf(await compileCues(own, place, setting), config);
  return (call, overlay) => (exchange) => {
    const conversation = new Conversation(call, setting);
    const type = ndjson ? NDJSON : 'text/plain; charset=utf-8';
    pour(exchange, conversation, framing(overlay, type), async (spout) => {
      for await (const { content } of conversation.play(feed)) {
        await spout.write(ndjson ? Buffer.concat([content.bytes, LINE_FEED]) : content.bytes);
      }
    });
    exchange.isOpenEnded ||= feed.rounds === Infinity;
  };
}

/** Pieces of `size` bytes, or without one, lines. */
async function* cut(
  source: AsyncIterable<Buffer>,
  size: number | undefined,
): AsyncGenerator<Buffer> {
  const lengthIn = (bytes: Buffer): number =>
    size === undefined ? bytes.indexOf(LINE_FEED) + 1 : bytes.length >= size ? size : 0;
  let rest: Buffer = Buffer.alloc(0);
  for await (const read of source) {
    rest = rest.length > 0 ? Buffer.concat([rest, read]) : read;
    for (let length = lengthIn(rest); length > 0; length = lengthIn(rest)) {
      yield rest.subarray(0, length);
      rest = rest.subarray(length);
    }
  }
  if (rest.length > 0) yield rest;
}

/** Keeps a body that comes as a stream unread, so that a file of any size takes little memory. */
class Opener extends CarriedExchange {
  source: Readable | undefined;

  override stream(...[head, source]: Parameters<CarriedExchange['stream']>): void {
    this.source = source;
    this.writeHead(head);
    this.response.end();
  }
}

async function open(delivery: Delivery): Promise<{ type: string | undefined; source: Readable }> {
  const opener = new Opener(blankRequest());
  await delivery(opener);
  const bytes = (await opener.answer)?.bytes ?? Buffer.alloc(0);
  const type = headerValue(opener.sentHeaders, 'content-type');
  return { type, source: opener.source ?? Readable.from([bytes]) };
}

/** One body, cut into chunks. */
async function sliced(config: ChunkedConfig, setting: KindSetting): Promise<Responder> {
  const { repeat: rounds = 1 } = config;
  const cue = await compileCue(config, setting.place.at('chunked'), setting);
  const isLines = /\.(?:ndjson|jsonl)$/i.test(config.file ?? '');
  const between = feedOf([cue], config).delayOf(1, false);

  return async (call, own) => {
    const first = (await cue.decide(call)) as Delivery;
    return async (exchange) => {
      let { type, source } = await open(first);
      const conversation = new Conversation(call, setting);
      conversation.ending.listen(() => source.destroy());
      const framed = framing(own, isLines ? NDJSON : type);
      const byLine = /ndjson|jsonl/.test(headerValue(framed.head.headers, 'content-type') ?? '');
      const size = config.size ?? (byLine ? undefined : DEFAULT_SIZE);
      pour(exchange, conversation, framed, async (spout) => {
        let delay: DelayRange | undefined = config['initial-delay'];
        for (let round = 1; ; round++) {
          let isEmpty = true;
          for await (const chunk of cut(source, size)) {
            if (!(await conversation.wait(delay))) return;
            await spout.write(chunk);
            [delay, isEmpty] = [between, false];
          }
          if (round >= rounds || isEmpty) return;
          ({ source } = await open((await conversation.decide(cue.decide)) as Delivery));
        }
      });
      exchange.isOpenEnded ||= rounds === Infinity;
    };
  };
}

/** A body that comes in pieces. */
export const chunked: Kind = (setting) => {
  const config = setting.response.chunked ?? {};
  return (config.ndjson ?? config.chunks) ? listed(config, setting) : sliced(config, setting);
};
