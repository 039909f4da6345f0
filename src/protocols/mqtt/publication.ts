import { brief } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { PublicationConfig, Qos } from '../../config/schema/mqtt.js';
import type { Collected } from '../../http/carried-exchange.js';
import { headerValue } from '../../http/headers.js';
import { andThen } from '../../http/soon.js';
import type { Delivery } from '../../responses/kind.js';
import type { Render } from '../../state/call.js';
import { type Cue, compileCue } from '../cues.js';
import type { Stage } from '../stage.js';
import { isSystemTopic, topicFault } from './topics.js';

/** A message as it goes through the broker. */
export interface Publication {
  topic: string;
  payload: Buffer;
  qos: Qos;
  retain: boolean;
}

/** Resolves when the subscribers have been sent it. */
export type Publish = (publication: Publication) => Promise<void>;

type Envelope = Pick<PublicationConfig, 'qos' | 'retain'>;

/** Carries a message's topic from the transaction that renders it to its content. */
const TOPIC_HEADER = 'mqtt-topic';

/** For a topic that is known only at run time, and may hold a client's text. */
export function checkedTopic(topic: string, mayBeSystem = false): string {
  const isReserved = isSystemTopic(topic) && !mayBeSystem;
  const fault = isReserved ? 'is under $SYS/' : topicFault(topic);
  if (fault) throw new Error(`nothing can be published on "${brief(topic)}", which ${fault}`);
  return topic;
}

/** Compiles a topic to publish on. */
export async function compileTopic(
  written: string,
  place: Place,
  { templates }: Stage,
): Promise<Render<string>> {
  const fixed = templates.varies(written) ? written.replace(/\{\{.*?\}\}+/gs, 'x') : written;
  const fault = topicFault(fixed);
  if (fault) {
    const remedy = 'A message goes to one topic: write it out, or use a template.';
    place.error(`the topic "${written}" ${fault}. ${remedy}`);
  } else if (/(?:^|\/)\{[\w-]+\}(?:$|\/)/.test(fixed)) {
    const remedy = `Use a template, such as {{pathParam 'id'}} or {{device}}.`;
    place.error(
      `the topic "${written}" has a parameter, as only a mock's own topic can. ${remedy}`,
    );
  }
  const render = await templates.text(written, place);
  return (call) => checkedTopic(render(call), isSystemTopic(written));
}

const addressed =
  (delivery: Delivery, topic: string): Delivery =>
  (exchange) => {
    exchange.finishHeaders = (headers) => [TOPIC_HEADER, topic, ...headers];
    return delivery(exchange);
  };

/** From the content of an `addressed` delivery. */
export const publicationOf = (
  { headers, bytes }: Collected,
  { qos = 0, retain = false }: Envelope,
): Publication => ({
  topic: headerValue(headers, TOPIC_HEADER) ?? '',
  payload: bytes,
  qos,
  retain,
});

/** `place` is that of the list. `usualTopic` is for the messages that name none. */
export async function compileMessages(
  configs: PublicationConfig[],
  place: Place,
  stage: Stage,
  usualTopic: Render<string>,
): Promise<Cue<PublicationConfig>[]> {
  const cues: Cue<PublicationConfig>[] = [];
  for (const [at, config] of configs.entries()) {
    const { decide } = await compileCue(config, place.at(at), stage);
    const topicOf =
      config.topic === undefined
        ? usualTopic
        : await compileTopic(config.topic, place.at(at, 'topic'), stage);
    cues.push({
      config,
      decide: (call) =>
        andThen(decide(call), (delivery) => delivery && addressed(delivery, topicOf(call))),
    });
  }
  return cues;
}
