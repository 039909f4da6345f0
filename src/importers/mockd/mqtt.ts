import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { verbatim } from '../translation/handlebars.js';
import { child, isGiven, type Part } from '../translation/part.js';
import {
  amountAt,
  compact,
  durationAt,
  isOn,
  listAt,
  listOrNothing,
  mapOrNothing,
  type Service,
  textAt,
  wordAt,
} from './reading.js';
import { contentFrom, type Scope } from './templates.js';

const ACCESS = new Map([
  ['read', 'subscribe'],
  ['write', 'publish'],
  ['readwrite', 'all'],
]);
const DEVICE = /\{\{?\s*device_?id\s*\}\}?/i;

function userFrom(part: Part, { losses }: Scope): JsonMap {
  losses.noteOthers(part, ['username', 'password', 'acl']);
  const acl = listAt(part, 'acl').map((rule) => {
    const access = wordAt(rule, 'access');
    return compact({ topic: textAt(rule, 'topic'), access: ACCESS.get(access ?? '') ?? access });
  });
  return compact({
    username: textAt(part, 'username'),
    password: textAt(part, 'password'),
    acl: listOrNothing(acl),
  });
}

function devicesFrom(part: Part, { losses }: Scope): JsonMap | undefined {
  if (!isOn(part, 'enabled')) return undefined;
  losses.noteOthers(part, ['enabled', 'deviceCount', 'deviceIdPattern']);
  const id = textAt(part, 'deviceIdPattern')?.replace(/\{(?:id|index)\}|%d/g, '{n}');
  return compact({
    count: amountAt(part, 'deviceCount') ?? 1,
    id: id && (id.includes('{n}') ? id : `${id}{n}`),
  });
}

/** Each message has a clock of its own. */
function feedsFrom(part: Part, scope: Scope): JsonMap[] {
  const simulation = child(part, 'deviceSimulation');
  const devices = devicesFrom(simulation, scope);
  const written = textAt(part, 'topic') ?? '';
  const pieces = devices ? written.replace('+', '{device_id}').split(DEVICE) : [written];
  const topic = pieces.map(verbatim).join('{{device}}');
  const messages = listAt(part, 'messages');
  if (devices && messages.length === 0)
    scope.losses.note(simulation.place, 'these devices publish nothing. Give them "messages".');
  if (messages.length > 0 && /^$|[+#]/.test(topic)) {
    scope.losses.note(
      part.place.at('messages'),
      'these are not published, since that needs a topic without wildcards.',
    );
    return [];
  }
  return messages.map((message) => {
    scope.losses.noteOthers(message, ['payload', 'delay', 'interval', 'repeat']);
    const repeat = isOn(message, 'repeat') || undefined;
    return compact({
      topic,
      qos: amountAt(part, 'qos'),
      retain: isOn(part, 'retain') || undefined,
      devices,
      'initial-delay': durationAt(message, 'delay'),
      interval: repeat && durationAt(message, 'interval'),
      repeat,
      messages: [contentFrom(child(message, 'payload'), scope)],
    });
  });
}

function handlersFrom(part: Part, scope: Scope): Located<JsonMap>[] {
  const handler = child(part, 'onPublish');
  scope.losses.noteOthers(part, [
    'topic',
    'qos',
    'retain',
    'messages',
    'onPublish',
    'deviceSimulation',
  ]);
  if (!isGiven(handler)) return [];
  const response = child(handler, 'response');
  scope.losses.noteOthers(handler, ['response', 'forward']);
  scope.losses.noteOthers(response, ['payload', 'delay']);
  const reply = compact({
    qos: amountAt(part, 'qos'),
    delay: durationAt(response, 'delay'),
    ...contentFrom(child(response, 'payload'), scope),
  });
  const mqtt = compact({
    reply: isGiven(response) ? reply : undefined,
    forward: textAt(handler, 'forward'),
  });
  return [{ value: { topic: textAt(part, 'topic'), response: { mqtt } }, place: handler.place }];
}

/** The `mqtt` blocks that share a port, as one mapping. */
export function mqttService(blocks: [Part, ...Part[]], port: string, scope: Scope): Service {
  for (const block of blocks) scope.losses.noteOthers(block, ['port', 'tls', 'auth', 'topics']);
  const topics = blocks.flatMap((block) => listAt(block, 'topics'));
  const guards = blocks
    .map((block) => child(block, 'auth'))
    .filter((auth) => isOn(auth, 'enabled'));
  const mqtt = mapOrNothing({
    users:
      guards.length > 0
        ? guards.flatMap((auth) => listAt(auth, 'users').map((one) => userFrom(one, scope)))
        : undefined,
    publish: listOrNothing(topics.flatMap((topic) => feedsFrom(topic, scope))),
  });
  const scheme = blocks.some((block) => isOn(child(block, 'tls'), 'enabled')) ? 'mqtts' : 'mqtt';
  return {
    value: compact({ from: `${scheme}://localhost:${port}`, mqtt }),
    place: blocks[0].place,
    mocks: topics.flatMap((topic) => handlersFrom(topic, scope)),
  };
}
