import type { PublicationConfig } from '../../config/schema/mqtt.js';
import type { Delivery, Kind } from '../../responses/kind.js';
import type { Call, Render } from '../../state/call.js';
import { Conversation } from '../conversation.js';
import type { Cue } from '../cues.js';
import type { Stage } from '../stage.js';
import { checkedTopic, compileMessages, compileTopic, publicationOf } from './publication.js';
import { PublishExchange } from './publish-exchange.js';

const responseTopic: Render<string> = ({ request }) =>
  checkedTopic(`${request.context.topic}/response`);

type Talk = (conversation: Conversation, exchange: PublishExchange) => Promise<void>;

/** The exchange lasts until all is published, so that the journal has the messages with it. */
const talking =
  (call: Call, stage: Stage, talk: Talk): Delivery =>
  async (exchange) => {
    if (exchange instanceof PublishExchange && !call.memory.reset.hasCome) {
      await talk(new Conversation(call, stage).interruptible(), exchange);
    }
    exchange.send({ code: 200, headers: [] });
  };

/** An ordinary body as a reply on the default topic. An empty one publishes nothing. */
export const asReply =
  (usual: Kind): Kind =>
  async (setting) => {
    const respond = await usual(setting);
    return async (call, own) => {
      const body = await respond(call, own);
      return talking(call, setting, async (conversation, exchange) => {
        const { bytes: payload } = await conversation.collect(body);
        if (payload.length === 0 || conversation.isOver) return;
        await exchange.publish({ topic: responseTopic(call), payload, qos: 0, retain: false });
      });
    };
  };

/** Replies before the first delay are decided with the mock, in its transaction. */
function byFirstDelay<One extends Cue<PublicationConfig>>(cues: One[]): [One[], One[]] {
  const at = cues.findIndex(({ config }) => config.delay?.max);
  return at < 0 ? [cues, []] : [cues.slice(0, at), cues.slice(at)];
}

/** The `mqtt` kind of answer. */
export const replies: Kind = async (setting) => {
  const { reply = [], forward = [] } = setting.response.mqtt ?? {};
  const place = setting.place.at('mqtt');
  const targets = await Promise.all(
    forward.map((topic, at) => compileTopic(topic, place.at('forward', at), setting)),
  );
  const cues = await compileMessages(reply, place.at('reply'), setting, responseTopic);
  const [prompt, later] = byFirstDelay(cues);

  return async (call) => {
    const topics = targets.map((topicOf) => topicOf(call));
    const decided: [PublicationConfig, Delivery][] = [];
    for (const { config, decide } of prompt) {
      const delivery = await decide(call);
      if (delivery) decided.push([config, delivery]);
    }
    return talking(call, setting, async (conversation, exchange) => {
      for (const topic of topics) {
        await exchange.publish({ ...exchange.received, topic, retain: false });
      }
      for (const [config, delivery] of decided) {
        await exchange.publish(publicationOf(await conversation.collect(delivery), config));
      }
      for (const cue of later) {
        if (!(await conversation.wait(cue.config.delay))) return;
        const content = await conversation.produce(cue);
        if (content) await exchange.publish(publicationOf(content, cue.config));
      }
    });
  };
};
