import { useEffect, useState } from 'preact/hooks';
import type { ExchangeSummary } from '../../admin/shapes.js';
import type { Client } from './client.js';
import { type Connection, follow, type ServerEvent } from './events.js';

export interface Feed {
  connection: Connection;
  /** The oldest first. They are evicted with the server's, so the tab's memory has a limit too. */
  rows: ExchangeSummary[];
  revision: number;
  activity: number;
}

function apply(journal: Map<number, ExchangeSummary>, event: ServerEvent): void {
  if (event.name === 'request') journal.set(event.data.id, event.data);
  if (event.name !== 'evict') return;
  for (const id of journal.keys()) {
    if (id >= event.data.before) break;
    journal.delete(id);
  }
}

export function useFeed(client: Client): Feed {
  const [feed, setFeed] = useState<Feed>({
    connection: 'connecting',
    rows: [],
    revision: 0,
    activity: 0,
  });
  useEffect(() => {
    const stop = new AbortController();
    const journal = new Map<number, ExchangeSummary>();
    setFeed((old) => ({ ...old, connection: 'connecting', rows: [] }));
    void follow(client, stop.signal, {
      onEvents(events, isFirst) {
        if (isFirst) journal.clear();
        for (const event of events) apply(journal, event);
        const countOf = (name: string) => Number(events.some((event) => event.name === name));
        setFeed(({ revision, activity }) => ({
          connection: 'live',
          rows: [...journal.values()],
          revision: revision + countOf('change'),
          activity: activity + countOf('request'),
        }));
      },
      onEnd: (connection) => setFeed((old) => ({ ...old, connection })),
    });
    return () => stop.abort();
  }, [client]);
  return feed;
}
