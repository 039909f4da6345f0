import type { Place } from '../../config/place.js';
import type { EventConfig, SseConfig } from '../../config/schema/streams.js';
import { applyChanges } from '../../http/headers.js';
import type { Kind } from '../../responses/kind.js';
import { wholeBody } from '../../responses/whole-body.js';
import type { Render } from '../../state/call.js';
import type { Templates } from '../../template/templates.js';
import { Conversation } from '../conversation.js';
import { compileCues, type Feed, feedOf, hasContent } from '../cues.js';
import { pour, type Spout } from '../pour.js';
import { type Fields, formatEvent, oneLine } from './format.js';
import { type Bookmarks, compileResume } from './resume.js';

const HEADERS = ['Content-Type', 'text/event-stream', 'Cache-Control', 'no-cache'];

interface EventStream {
  config: SseConfig;
  feed: Feed<EventConfig>;
  /** For each event, all but its data. */
  labels: Render<Fields>[];
}

async function compileLabels(
  event: EventConfig,
  place: Place,
  templates: Templates,
): Promise<Render<Fields>> {
  const field = async (key: 'id' | 'event' | 'comment'): Promise<Render<string> | undefined> =>
    event[key] === undefined ? undefined : templates.text(event[key], place.at(key));
  const [id, type, comment] = [await field('id'), await field('event'), await field('comment')];
  return (call) => ({
    id: id && oneLine(id(call)),
    event: type?.(call),
    comment: comment?.(call),
    retry: event.retry,
  });
}

async function sendEvents(
  { config, feed, labels }: EventStream,
  conversation: Conversation,
  bookmarks: Bookmarks,
  spout: Spout,
): Promise<void> {
  const { retry, timeout, 'keep-alive': silence, 'max-events': most = Infinity } = config;
  let keepAlive: NodeJS.Timeout | undefined;
  const send = (fields: Fields): Promise<void> | undefined => {
    keepAlive?.refresh();
    return spout.write(formatEvent(fields));
  };
  if (silence) keepAlive = conversation.after(silence, () => send({ comment: 'keep-alive' }));
  if (timeout) conversation.after(timeout, () => conversation.end());
  if (retry !== undefined) await send({ retry });

  let sent = 0;
  for await (const played of conversation.play(feed, { from: bookmarks.start })) {
    const { config: event, content, index, request } = played;
    const fields = await conversation.decide(
      labels[index % labels.length] as Render<Fields>,
      request,
    );
    // A browser drops an event that has no data field.
    if (hasContent(event) || event.event !== undefined) {
      fields.data = content.bytes.toString();
      fields.id = bookmarks.mark(index, fields.id);
      conversation.record('out', content.bytes, fields.event);
      sent++;
    }
    await send(fields);
    if (sent >= most) return;
  }
  if (config['keep-open']) await new Promise<void>((end) => conversation.ending.listen(end));
}

/** Server-sent events. */
export const sse: Kind = async (setting) => {
  const config = setting.response.sse ?? {};
  const { events = [] } = config;
  const place = setting.place.at('sse', ...(config.isShort ? [] : ['events']));
  const feed = feedOf(await compileCues(events, place, setting), config);
  const labels = await Promise.all(
    events.map((event, at) => compileLabels(event, place.at(at), setting.templates)),
  );
  const bookmarksFor = compileResume(config);

  return (call, own) => {
    const bookmarks = bookmarksFor(call);
    const isFinished = bookmarks.start > 0 && bookmarks.start >= events.length * feed.rounds;
    // A 204 is the one answer after which an EventSource stops reconnecting, without an error.
    if (isFinished && !config['keep-open']) return wholeBody({ ...own, code: 204 }, '', undefined);
    const head = { code: own.code ?? 200, headers: applyChanges(HEADERS, own.changes) };
    return (exchange) => {
      const conversation = new Conversation(call, setting);
      pour(exchange, conversation, { head, mustBeWhole: false }, (spout) =>
        sendEvents({ config, feed, labels }, conversation, bookmarks, spout),
      );
    };
  };
};
