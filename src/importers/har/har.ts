import type { Foreign, Importer } from '../../config/format.js';
import { isMap, type JsonMap, stringifyJson } from '../../config/json.js';
import type { Located, Place } from '../../config/place.js';
import { didYouMean } from '../../config/suggest.js';
import { exactly, matchingOf } from '../traffic/matching.js';
import { responseOf, withoutCookies } from '../traffic/response.js';
import { Redaction } from '../traffic/secrets.js';
import { type Entry, readEntry } from './entries.js';

/** One warning for each reason, at the first entry that has it. */
class Losses {
  readonly #byReason = new Map<string, { place: Place; count: number }>();

  note(reason: string, place: Place): void {
    const loss = this.#byReason.get(reason) ?? { place, count: 0 };
    loss.count++;
    this.#byReason.set(reason, loss);
  }

  report(): void {
    for (const [reason, { place, count }] of this.#byReason)
      place.warn(`${count} request${count > 1 ? 's' : ''} ${reason}`);
  }
}

async function entriesOf({ value, place }: Foreign, losses: Losses): Promise<Located<Entry>[]> {
  const written = isMap(value) && isMap(value.log) ? value.log.entries : undefined;
  if (!Array.isArray(written)) {
    place.error('a HAR file has a list in "log.entries", and this has none. Export it again.');
    return [];
  }
  const entries: (Located<Entry> & { time: number })[] = [];
  for (const [at, one] of written.entries()) {
    const [entry, spot] = [await readEntry(one), place.at('log', 'entries', at)];
    if (typeof entry === 'string') losses.note(`${entry}, and will not be replayed.`, spot);
    else if (entry)
      entries.push({ value: entry, place: spot, time: Date.parse(one.startedDateTime) || 0 });
  }
  return entries.sort((a, b) => a.time - b.time);
}

function ofHosts(
  entries: Located<Entry>[],
  { options: { hosts }, place }: Foreign,
): Located<Entry>[] {
  if (!hosts) return entries;
  const namesOf = ({ value: { host } }: Located<Entry>): string[] => [
    host,
    host.replace(/:\d+$/, ''),
  ];
  const known = new Set(entries.flatMap(namesOf));
  const wanted = hosts.map((host) => host.toLowerCase().replace(/^\w+:\/\/|\/.*/g, ''));
  for (const host of wanted.filter((one) => !known.has(one))) {
    place.error(
      `the file has no request to ${host}. ${didYouMean(host, known, `It has ${[...known].join(', ')}.`)}`,
    );
  }
  return entries.filter((entry) => namesOf(entry).some((name) => wanted.includes(name)));
}

/** Equal answers in a row are one response with more turns. */
function answersOf(entries: Entry[]): JsonMap {
  const turns: { response: JsonMap; weight: number; text: string }[] = [];
  for (const { code, headers, body, origin } of entries) {
    const response = responseOf(code, withoutCookies(headers), body, origin);
    const [text, last] = [
      stringifyJson([code, body, headers.find(({ name }) => /^location$/i.test(name))]),
      turns.at(-1),
    ];
    if (last?.text === text) last.weight++;
    else turns.push({ response, weight: 1, text });
  }
  if (turns.length === 1) return { response: turns[0]?.response };
  return {
    pick: 'sequence',
    responses: turns.map(({ response, weight }) => ({
      ...(weight > 1 && { weight }),
      ...response,
    })),
  };
}

export const importHar: Importer = async (document) => {
  const losses = new Losses();
  const entries = ofHosts(await entriesOf(document, losses), document);
  const groups = new Map<string, { matching: JsonMap; all: Located<Entry>[] }>();
  const counts = new Map<string, number>();
  for (const entry of entries) {
    const { request, host } = entry.value;
    const matching = matchingOf(request, new Redaction());
    const group = groups.get(stringifyJson(matching)) ?? { matching, all: [] };
    group.all.push(entry);
    groups.set(stringifyJson(matching), group);
    counts.set(host, (counts.get(host) ?? 0) + 1);
  }

  const mocks = [...groups.values()].map(({ matching, all }) => {
    const [host] = all
      .map(({ value }) => value.host)
      .sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
    for (const { value, place } of all) {
      if (value.host !== host)
        losses.note(
          `to other hosts had a path that ${host} has too, which wins. Choose with --host or "hosts".`,
          place,
        );
      else if (value.lacksBody)
        losses.note('had a body that the browser did not save, and will get an empty one.', place);
    }
    const own = all.filter(({ value }) => value.host === host);
    const first = own[0] as Located<Entry>;
    return {
      value: {
        ...exactly(matching, first.value.request),
        ...answersOf(own.map(({ value }) => value)),
      },
      place: first.place,
    };
  });
  losses.report();
  return { mocks };
};
