import type { Located } from '../../config/place.js';
import type { FeedConfig, PublicationConfig } from '../../config/schema/mqtt.js';
import { messageOf } from '../../config/user-error.js';
import type { Ending } from '../../http/ending.js';
import { blankRequest } from '../../http/imagined-request.js';
import { Memory } from '../../http/memory.js';
import { Conversation } from '../conversation.js';
import { type Feed, feedOf } from '../cues.js';
import type { ServiceSetting } from '../service.js';
import { compileMessages, compileTopic, type Publish, publicationOf } from './publication.js';
import { topicFault } from './topics.js';

/** Starts publishing. Resolves when the retained messages that wait for nothing are in place. */
export type StartFeed = (publish: Publish, ending: Ending) => Promise<unknown>;

type Messages = Feed<PublicationConfig>;

function check({ value, place }: Located<FeedConfig>): void {
  if (value.topic === undefined && value.messages.some(({ topic }) => topic === undefined)) {
    place.error('a message here has no topic. Add "topic" beside "messages".');
  }
  const odd = value.devices?.find(topicFault);
  if (odd !== undefined) {
    place.at('devices').error(`the id "${odd}" ${topicFault(odd)}. Choose one that fits a topic.`);
  }
}

/** The first round, as far as it goes without a wait. */
function undelayed({ cues, delayOf }: Messages): Messages['cues'] {
  const firstWait = cues.findIndex((_, at) => delayOf(at, at === 0)?.max);
  return firstWait < 0 ? cues : cues.slice(0, firstWait);
}

async function compileTimed(
  { value, place }: Located<FeedConfig>,
  setting: ServiceSetting,
): Promise<Messages> {
  const { topic, qos, retain } = value;
  const topicOf = topic ? await compileTopic(topic, place.at('topic'), setting) : () => '';
  const configs = value.messages.map((message) => ({ qos, retain, ...message }));
  const feed = feedOf(
    await compileMessages(configs, place.at('messages'), setting, topicOf),
    value,
  );
  const isOverAtOnce = feed.rounds === 1 && undelayed(feed).length === configs.length;
  if (isOverAtOnce && !configs.some((message) => message.retain)) {
    const remedy = 'Add "retain: true", "repeat: true" or "initial-delay".';
    place.warn(`these messages are sent before any client can subscribe. ${remedy}`);
  }
  return feed;
}

/** Compiles one entry of `publish`. */
export async function compileFeed(
  config: Located<FeedConfig>,
  setting: ServiceSetting,
): Promise<StartFeed> {
  check(config);
  const feed = await compileTimed(config, setting);
  const awaited = undelayed(feed).findLastIndex((cue) => cue.config.retain) + 1;
  const opening: Messages = { ...feed, cues: feed.cues.slice(0, awaited), rounds: 1 };
  const rest: Messages = { ...feed, delayOf: (index) => feed.delayOf(index, index === 0) };
  const contexts = config.value.devices?.map((device) => ({ device })) ?? [{}];

  return (publish, ending) => {
    const request = blankRequest();
    const { random, lifetime } = setting;
    const conversation = new Conversation({ request, random, memory: new Memory() }, setting);
    ending.listen(() => conversation.end());

    const send = async (messages: Messages, from: number, context: object): Promise<void> => {
      const about = request.continued(context);
      for await (const played of conversation.play(messages, { from, about })) {
        await publish(publicationOf(played.content, played.config));
      }
    };
    const report = (error: unknown): void => {
      if (conversation.isOver) return;
      const fault = `The MQTT messages at ${config.place} have stopped until the next reload`;
      lifetime.reports.hint(`${fault}: ${messageOf(error).replace(/(?<![.?])$/, '.')}`);
    };
    const openings = contexts.map((context) => {
      const opened = send(opening, 0, context);
      opened.then(() => send(rest, awaited, context)).catch(report);
      return opened;
    });
    return Promise.allSettled(openings);
  };
}
