import { escapeRegExp } from '../../config/escape-regexp.js';
import type { JsonMap } from '../../config/json.js';
import { verbatim } from '../translation/handlebars.js';
import { child, isGiven, type Part, textOf, Untranslatable } from '../translation/part.js';
import { regexFrom } from './filters.js';
import {
  amountAt,
  compact,
  durationAt,
  isOff,
  isOn,
  listAt,
  listOrNothing,
  mapOrNothing,
  singleText,
  textAt,
  textsAt,
  wordAt,
} from './reading.js';
import { contentFrom, type Scope } from './templates.js';

const KEYS = [
  'path',
  'subprotocols',
  'requireSubprotocol',
  'echoMode',
  'maxMessageSize',
  'idleTimeout',
  'maxConnections',
  'heartbeat',
  'matchers',
  'defaultResponse',
  'scenario',
  'id',
  'name',
  'enabled',
  'skipOriginVerify',
];
const USUAL_MESSAGE_SIZE = 65_536;

function bodyFilter(match: Part): unknown {
  const value = singleText(child(match, 'value'));
  const text = value ?? '';
  const type = wordAt(match, 'type') ?? 'exact';
  switch (type) {
    case 'exact':
      return value && verbatim(value);
    case 'contains':
      return { contains: verbatim(text) };
    case 'prefix':
      return { regex: `^${escapeRegExp(text)}` };
    case 'suffix':
      return { regex: `${escapeRegExp(text)}$` };
    case 'regex':
      return { regex: verbatim(regexFrom(text)) };
    case 'json':
      return {
        fields: { [textAt(match, 'path') ?? '$']: value ? verbatim(value) : { exists: true } },
      };
  }
  const remedy = 'Use exact, contains, prefix, suffix, regex or json.';
  throw new Untranslatable(
    match.place.at('type'),
    `the match type "${type}" is not known. ${remedy}`,
  );
}

function filtersFrom(match: Part, { losses }: Scope): JsonMap {
  losses.noteOthers(match, ['type', 'value', 'path', 'messageType']);
  return compact({ body: bodyFilter(match), type: wordAt(match, 'messageType') });
}

function messageFrom(part: Part, scope: Scope): JsonMap | undefined {
  if (!isGiven(part)) return undefined;
  if (textOf(part) !== undefined) return contentFrom(part, scope);
  scope.losses.noteOthers(part, ['type', 'value', 'delay']);
  const value = child(part, 'value');
  const isBinary = wordAt(part, 'type') === 'binary';
  return compact({
    ...(isBinary ? { base64: textOf(value) ?? '' } : contentFrom(value, scope)),
    delay: durationAt(part, 'delay'),
  });
}

function ruleFrom(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, ['match', 'response', 'noResponse']);
  return compact({
    ...filtersFrom(child(part, 'match'), scope),
    reply: isOn(part, 'noResponse') ? undefined : messageFrom(child(part, 'response'), scope),
  });
}

function stepFrom(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, ['type', 'message', 'duration', 'match', 'timeout', 'optional']);
  const type = wordAt(part, 'type') ?? '';
  if (type === 'send') return { send: messageFrom(child(part, 'message'), scope) ?? '' };
  if (type === 'wait') return { wait: durationAt(part, 'duration') ?? 0 };
  if (type !== 'waitfor' && type !== 'expect') {
    const message = `the step type "${type}" is not known. Use send, wait or waitFor.`;
    throw new Untranslatable(part.place.at('type'), message);
  }
  return compact({
    'wait-for': filtersFrom(child(part, 'match'), scope),
    timeout: durationAt(part, 'timeout'),
    optional: isOn(part, 'optional') || undefined,
  });
}

export function websocketResponse(part: Part, scope: Scope): JsonMap {
  const [scenario, heartbeat] = [child(part, 'scenario'), child(part, 'heartbeat')];
  scope.losses.noteOthers(part, KEYS);
  scope.losses.noteOthers(scenario, ['name', 'steps', 'loop', 'resetOnReconnect']);
  scope.losses.noteOthers(heartbeat, ['enabled', 'interval', 'timeout']);
  const pings = {
    interval: durationAt(heartbeat, 'interval'),
    timeout: durationAt(heartbeat, 'timeout'),
  };
  const websocket = compact({
    subprotocols: listOrNothing(textsAt(part, 'subprotocols')),
    'require-subprotocol': isOn(part, 'requireSubprotocol') || undefined,
    'on-message': listOrNothing(listAt(part, 'matchers').map((one) => ruleFrom(one, scope))),
    'default-reply': messageFrom(child(part, 'defaultResponse'), scope),
    echo: isOn(part, 'echoMode') || undefined,
    steps: listOrNothing(listAt(scenario, 'steps').map((one) => stepFrom(one, scope))),
    repeat: isOn(scenario, 'loop') || undefined,
    resume: isOff(scenario, 'resetOnReconnect') || undefined,
    heartbeat: isOn(heartbeat, 'enabled') ? (mapOrNothing(pings) ?? true) : undefined,
    'max-message-size': amountAt(part, 'maxMessageSize') ?? USUAL_MESSAGE_SIZE,
    'idle-timeout': durationAt(part, 'idleTimeout'),
    'max-connections': amountAt(part, 'maxConnections'),
  });
  return { websocket };
}
