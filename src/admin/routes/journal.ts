import { setImmediate } from 'node:timers/promises';
import { section } from '../../config/schema/structures.js';
import { count, flag, text } from '../../config/schema/values.js';
import { checked } from '../../config/validate.js';
import { HttpError } from '../../http/http-error.js';
import { matchingOf } from '../../importers/traffic/matching.js';
import { responseOf, withoutCookies } from '../../importers/traffic/response.js';
import { Redaction } from '../../importers/traffic/secrets.js';
import type { JournalEntry } from '../../journal/entry.js';
import { detailOf, requestOf, summaryOf } from '../../journal/views.js';
import { harEntry, harLog } from '../../recording/har.js';
import { followEvents } from '../events.js';
import {
  type AdminCall,
  asYaml,
  NO_CONTENT,
  queryOf,
  type Reply,
  type Route,
  route,
  wantsYaml,
} from '../route.js';

const selection = section('the query', {
  mapping: text.optional(),
  mock: text.optional(),
  method: text.optional(),
  status: text.optional(),
  servedBy: text.optional(),
  path: text.optional(),
  limit: count.optional(),
  secrets: flag.optional(),
});

function selected(call: AdminCall): { entries: JournalEntry[]; secrets: boolean } {
  const { limit, path, secrets = false, ...wanted } = checked(selection, queryOf(call));
  const entries = call.scope.journal.entries.filter((entry) => {
    const summary = summaryOf(entry);
    const fits = ([key, value]: [string, unknown]): boolean =>
      String(summary[key as keyof typeof wanted]).toLowerCase() === String(value).toLowerCase();
    return (
      Object.entries(wanted).every(fits) && (path === undefined || entry.url.split('?')[0] === path)
    );
  });
  return { entries: limit ? entries.slice(-limit) : entries, secrets };
}

function entryOf({ scope, params }: AdminCall): JournalEntry {
  const entry = scope.journal.entries.find(({ id }) => String(id) === params.id);
  if (entry) return entry;
  throw new HttpError(404, `The journal has no request ${params.id}. It keeps only the latest.`);
}

/** Requests are served in between, however many entries there are. */
async function each<Shown>(
  entries: JournalEntry[],
  show: (entry: JournalEntry) => Shown,
): Promise<Shown[]> {
  const shown: Shown[] = [];
  for (const entry of entries) if (shown.push(show(entry)) % 20 === 0) await setImmediate();
  return shown;
}

function draftOf(call: AdminCall): Reply {
  const entry = entryOf(call);
  const {
    status,
    servedBy,
    origin,
    response: { headers, body },
  } = detailOf(entry);
  const isReal =
    status !== null &&
    status >= 200 &&
    status !== 304 &&
    servedBy !== 'strict' &&
    servedBy !== 'error';
  let response = isReal
    ? responseOf(status, withoutCookies(headers), body, origin)
    : { code: 200, json: {} };
  if (isReal && body.isTruncated) response = { code: status, forward: true };
  const note = isReal &&
    body.isTruncated && {
      description: 'The real body is over "limits.journal-body", so it is forwarded.',
    };
  const mock = { ...note, ...matchingOf(requestOf(entry), new Redaction()), response };
  return wantsYaml(call) ? asYaml(mock) : { json: mock };
}

export const journalRoutes: Route[] = [
  route('GET', '/requests', async (call) => ({
    json: await each(selected(call).entries, detailOf),
  })),
  route('DELETE', '/requests', ({ scope }) => {
    scope.journal.clear();
    return NO_CONTENT;
  }),
  route('GET', '/requests.har', async (call) => {
    const { entries, secrets } = selected(call);
    const json = harLog(await each(entries, (entry) => harEntry(detailOf(entry), secrets)));
    return { json, headers: { 'Content-Disposition': 'attachment; filename="mockover.har"' } };
  }),
  route('GET', '/requests/{id}', (call) => ({ json: detailOf(entryOf(call)) })),
  route('GET', '/requests/{id}/mock', draftOf),
  route('GET', '/events', ({ control, scope }) => ({
    headers: { 'Content-Type': 'text/event-stream' },
    stream: (response) => followEvents(response, control, scope.name),
  })),
];
