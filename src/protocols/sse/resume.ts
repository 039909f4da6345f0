import { LRUCache } from 'lru-cache';
import type { SseConfig } from '../../config/schema/streams.js';
import type { Call } from '../../state/call.js';

/** One client's way of going on where it left off. */
export interface Bookmarks {
  /** The place in the stream after its `Last-Event-ID`. */
  start: number;
  /** The id to send with the event at a place, given the one that the event has. */
  mark(index: number, id: string | undefined): string | undefined;
}

/**
 * Only the places of ids are kept, and not the events: those are rendered for their own client, and
 * must not be replayed to another.
 */
export function compileResume({ events = [], resume }: SseConfig): (call: Call) => Bookmarks {
  if (resume === false) return () => ({ start: 0, mark: (_, id) => id });
  const max = (typeof resume === 'object' ? resume.buffer : undefined) ?? 1000;
  const hasIds = events.some(({ id }) => id !== undefined);

  const placeOf = (id: string): number => {
    const written = events.findIndex((event) => event.id === id);
    if (written >= 0 || !resume || !/^\d{1,15}$/.test(id)) return written;
    return Number(id) - 1;
  };
  return ({ request, memory }) => {
    const sent = hasIds
      ? memory.of(events, () => new LRUCache<string, number>({ max }))
      : undefined;
    // Browsers send the id in UTF-8, and Node reads headers as Latin-1.
    const last = Buffer.from(request.header('last-event-id') ?? '', 'latin1').toString();
    return {
      start: last ? (sent?.get(last) ?? placeOf(last)) + 1 : 0,
      mark(index, id) {
        const marked = id ?? (resume ? String(index + 1) : undefined);
        if (marked) sent?.set(marked, index);
        return marked;
      },
    };
  };
}
