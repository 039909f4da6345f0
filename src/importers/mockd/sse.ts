import { parseDelay } from '../../config/duration.js';
import type { JsonMap } from '../../config/json.js';
import { child, isGiven, itemsOf, type Part } from '../translation/part.js';
import { amountAt, compact, durationAt, figureAt, isOn, numberAt, wordAt } from './reading.js';
import { eventFrom, type Series, seriesFrom } from './sse-events.js';
import type { Scope } from './templates.js';

const KEYS = {
  timing: ['fixedDelay', 'initialDelay', 'randomDelay', 'perEventDelays', 'burst'],
  lifecycle: [
    'maxEvents',
    'timeout',
    'connectionTimeout',
    'keepaliveInterval',
    'simulateDisconnect',
    'termination',
  ],
  resume: ['enabled', 'bufferSize', 'maxAge'],
};
const MAX_WRITTEN_OUT = 1000;

/** The manual counts in milliseconds and mockd in seconds, so a very small number means seconds. */
function timeAt(part: Part, key: string, secondsBelow: number): string | undefined {
  const amount = amountAt(part, key);
  return typeof amount === 'number' && amount < secondsBelow ? `${amount}s` : durationAt(part, key);
}

function intervalOf(sse: Part, { interval: usual }: Series, { losses }: Scope): string | undefined {
  const [timing, limit] = [child(sse, 'timing'), child(sse, 'rateLimit')];
  const range = child(timing, 'randomDelay');
  const [min, max] = [durationAt(range, 'min') ?? '0ms', durationAt(range, 'max')];
  const interval = max ? `${min}..${max}` : (durationAt(timing, 'fixedDelay') ?? usual);
  const rate = figureAt(limit, 'eventsPerSecond');
  if (rate <= 0) return interval;
  losses.note(limit.place, '"rateLimit" only spaces the events evenly, and drops none.');
  const least = Math.ceil(1000 / rate);
  return (parseDelay(interval ?? '0')?.min ?? 0) < least ? `${least}ms` : interval;
}

function delayAt(timing: Part, index: number): unknown {
  const [delays, burst] = [child(timing, 'perEventDelays'), child(timing, 'burst')];
  if (index < itemsOf(delays).length) return durationAt(delays, String(index)) ?? 0;
  const size = figureAt(burst, 'count');
  if (!size || index === 0) return undefined;
  return durationAt(burst, index % size === 0 ? 'pause' : 'interval') ?? 0;
}

/** Delays by position, and a last event, need each event written out. */
function scheduleOf(sse: Part, { events, total }: Series, scope: Scope): JsonMap {
  const [timing, lifecycle] = [child(sse, 'timing'), child(sse, 'lifecycle')];
  const last = child(child(lifecycle, 'termination'), 'finalEvent');
  const caps = ['maxEvents', 'simulateDisconnect'].map(
    (key) => figureAt(lifecycle, key) || Infinity,
  );
  const count = Math.min(total, ...caps);
  const special = [child(timing, 'perEventDelays'), child(timing, 'burst'), last].filter(isGiven);
  if (special.length > 0 && count <= Math.max(MAX_WRITTEN_OUT, events.length)) {
    const all = Array.from({ length: count }, (_, at) =>
      compact({ delay: delayAt(timing, at), ...events[at % events.length] }),
    );
    return { events: isGiven(last) ? [...all, eventFrom(last, scope)] : all };
  }
  for (const { place } of special)
    scope.losses.note(place, `this is ignored in a stream of over ${MAX_WRITTEN_OUT} events.`);
  const rounds = events.length > 0 ? Math.ceil(total / events.length) : 1;
  return {
    events,
    repeat: rounds > 1 ? rounds === Infinity || rounds : undefined,
    'max-events': count < rounds * events.length ? count : undefined,
  };
}

function noteLosses(sse: Part, { losses }: Scope): void {
  const others = ['events', 'generator', 'template', 'templateParams', 'rateLimit'];
  losses.noteOthers(sse, [...others, ...Object.keys(KEYS)]);
  for (const [key, known] of Object.entries(KEYS)) losses.noteOthers(child(sse, key), known);
  const lifecycle = child(sse, 'lifecycle');
  const termination = child(lifecycle, 'termination');
  losses.noteOthers(termination, ['type', 'finalEvent']);
  if (
    numberAt(lifecycle, 'simulateDisconnect') ||
    (wordAt(termination, 'type') ?? 'graceful') !== 'graceful'
  )
    losses.note(lifecycle.place, 'the stream ends in good order, and does not break off.');
}

export function sseFrom(sse: Part, scope: Scope): JsonMap {
  noteLosses(sse, scope);
  const [lifecycle, resume] = [child(sse, 'lifecycle'), child(sse, 'resume')];
  const series = seriesFrom(sse, scope);
  const buffer = amountAt(resume, 'bufferSize');
  const unresumed = series.events.some(({ id }) => id) ? false : undefined;
  return compact({
    ...scheduleOf(sse, series, scope),
    'initial-delay': durationAt(child(sse, 'timing'), 'initialDelay'),
    interval: intervalOf(sse, series, scope),
    timeout: timeAt(lifecycle, 'connectionTimeout', Infinity) ?? timeAt(lifecycle, 'timeout', 100),
    'keep-alive': timeAt(lifecycle, 'keepaliveInterval', 50),
    resume: isOn(resume, 'enabled') ? !buffer || { buffer } : unresumed,
  });
}
