import { isMap, type JsonMap } from '../../config/json.js';
import { call, literal, printing, templateOf, verbatim } from '../translation/handlebars.js';
import { child, either, isGiven, type Part, Untranslatable } from '../translation/part.js';
import {
  compact,
  durationAt,
  figureAt,
  isOff,
  isOn,
  listAt,
  mapAt,
  textAt,
  textsAt,
  wordAt,
} from './reading.js';
import { contentFrom, dataFrom, type Scope, templateFrom } from './templates.js';

/** What a stream sends: `total` events, taken from the list round after round. */
export interface Series {
  events: JsonMap[];
  total: number;
  /** Applies unless the stream's `timing` has one. */
  interval?: string | undefined;
}

export function eventFrom(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, ['type', 'event', 'id', 'data', 'retry', 'comment', 'delay']);
  const label = (one: Part): string | undefined => templateFrom(one, scope) || undefined;
  return compact({
    event: label(either(part, 'type', 'event')),
    id: label(child(part, 'id')),
    comment: label(child(part, 'comment')),
    retry: durationAt(part, 'retry'),
    delay: isGiven(child(part, 'delay')) ? (durationAt(part, 'delay') ?? 0) : undefined,
    ...contentFrom(isMap(part.value) ? child(part, 'data') : part, scope),
  });
}

const eventsAt = (part: Part, scope: Scope): JsonMap[] =>
  listAt(part, 'events').map((one) => eventFrom(one, scope));

function counting(part: Part): JsonMap {
  const start = figureAt(part, 'start');
  const step = figureAt(part, 'increment') || 1;
  const steps = step === 1 ? '(index)' : call('multiply', ['(index)', String(step)]);
  const number = call('add', [String(start), steps]);
  const pieces = (textAt(part, 'format') ?? '%d').split(/(%%|%\d*[dv])/).map((piece, at) => {
    if (at % 2 === 0 || piece === '%%') return { text: at % 2 ? '%' : piece };
    const width = piece.slice(1, -1);
    const filler = literal(width.startsWith('0') ? '0' : ' ');
    return printing(width ? call('padStart', [number, String(Number(width)), filler]) : number);
  });
  return { template: templateOf(pieces) };
}

function randomField(part: Part, scope: Scope): unknown {
  if (isMap(part.value)) {
    const holder = { ...part, value: { fields: part.value } };
    return mapAt(holder, 'fields', (one) => randomField(one, scope)) ?? {};
  }
  const [, name, list = ''] =
    /^\$(uuid|timestamp|random|pick)(?:\((.*)\))?$/.exec(String(part.value)) ?? [];
  if (!name) return dataFrom(part, scope);
  const args = list.split(',').map((one) => one.trim());
  const expressions: Record<string, string> = {
    uuid: '(uuid)',
    timestamp: '(now)',
    random: call(
      'randomInt',
      args.filter((one) => /^-?\d+$/.test(one)),
    ),
    pick: call('oneOf', args.map(literal)),
  };
  return templateOf([printing(expressions[name] as string)]);
}

function generated(part: Part, scope: Scope): Series {
  scope.losses.noteOthers(part, ['type', 'count', 'sequence', 'random', 'template']);
  const type = wordAt(part, 'type') ?? '';
  const own = child(part, type);
  const total = figureAt(part, 'count') || Infinity;
  if (type === 'sequence') return { events: [counting(own)], total };
  if (type === 'random')
    return { events: [{ json: randomField(child(own, 'schema'), scope) }], total };
  if (type !== 'template') {
    const message = `the generator "${type}" is not known. Use sequence, random or template.`;
    throw new Untranslatable(part.place.at('type'), message);
  }
  const events = eventsAt(own, scope);
  const rounds = figureAt(own, 'repeat') || Infinity;
  return { events, total: events.length > 0 ? Math.min(total, events.length * rounds) : 0 };
}

function chatCompletion(params: Part): Series {
  const chunk = (delta: JsonMap, reason: string | null): JsonMap => ({
    json: {
      id: 'chatcmpl-mock',
      object: 'chat.completion.chunk',
      created: '{{timestamp}}',
      model: verbatim(textAt(params, 'model') ?? 'gpt-4'),
      choices: [{ index: 0, delta, finish_reason: reason }],
    },
  });
  const written = textsAt(params, 'tokens');
  const tokens = written.length > 0 ? written : ['This', ' is', ' a', ' mock', '.'];
  const events = [
    ...tokens.map((token, at) =>
      chunk({ ...(at === 0 && { role: 'assistant' }), content: verbatim(token) }, null),
    ),
    chunk({}, textAt(params, 'finishReason') ?? 'stop'),
    ...(isOff(params, 'includeDone') ? [] : [{ raw: '[DONE]' }]),
  ];
  return { events, total: events.length, interval: durationAt(params, 'delayPerToken') ?? '50ms' };
}

function notifications(params: Part, scope: Scope): Series {
  const events = listAt(params, 'messages').map((one) =>
    compact({ event: textAt(one, 'type'), ...contentFrom(either(one, 'payload', 'data'), scope) }),
  );
  const total = isOn(params, 'loop') && events.length > 0 ? Infinity : events.length;
  return { events, total, interval: durationAt(params, 'interval') };
}

export function seriesFrom(sse: Part, scope: Scope): Series {
  const [template, params] = [wordAt(sse, 'template'), child(sse, 'templateParams')];
  if (template === 'openai-chat') return chatCompletion(params);
  if (template === 'notification-stream') return notifications(params, scope);
  if (template) {
    const message = `the template "${template}" is not known. Use openai-chat or notification-stream.`;
    throw new Untranslatable(sse.place.at('template'), message);
  }
  if (isGiven(child(sse, 'generator'))) return generated(child(sse, 'generator'), scope);
  const events = eventsAt(sse, scope);
  return { events, total: events.length };
}
