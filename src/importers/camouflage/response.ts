import { type JsonMap, jsonIn } from '../../config/json.js';
import { Untranslatable } from '../translation/part.js';
import { bodyTemplate, DEFAULT_TYPE, isContentType, textIn } from './body.js';
import { plainText, templateFor } from './nodes.js';
import type { Reply, Reporting } from './reply.js';
import { INPUT_HEADER, injects, scriptOf } from './script.js';

/** A response of ours, before it is written down. Its headers are templates. */
export interface Draft {
  /** A number, or an expression that gives one. */
  code: number | string;
  headers: [name: string, value: string][];
  delay: string | undefined;
  /** Present unless the body is text or a template. */
  keys?: JsonMap;
  raw?: string | undefined;
  template: string;
}

function codeOf({ status }: Reply, fallback: number, { place }: Reporting): number | string {
  if (!status) return fallback;
  const [only, more] = status;
  if (only?.kind === 'value' && !more) return only.value.code;
  if (/^[2-5]\d\d$/.test(plainText(status) ?? '')) return Number(plainText(status));
  throw new Untranslatable(place, 'the status line needs a code from 200 to 599.');
}

export function draftOf(reply: Reply, reporting: Reporting): Draft {
  const { body, delay } = reply;
  const whole = body.find((node) => node.kind === 'answer' || node.kind === 'code');
  const code = codeOf(reply, whole ? 200 : 404, reporting);
  if (!reply.status && !whole && body.length > 0)
    reporting.losses.note(
      reporting.place,
      'it has no line such as "HTTP/1.1 200 OK", so it is a 404.',
    );
  const isInjected = [body, ...reply.headers.map(([, value]) => value)].some(injects);
  const isScript = whole ? whole.kind === 'code' : isInjected;
  const headers = reply.headers
    .filter(([, value]) => !(isScript && injects(value)))
    .map(([name, value]): [string, string] => [name, templateFor(value)]);
  if (whole?.kind === 'answer') {
    // The status of a proxied answer is the real one.
    const own = 'forward' in whole.keys ? 200 : code;
    return { code: own, headers, delay, keys: whole.keys, template: '' };
  }

  const text = plainText(body);
  const raw = text && textIn(reply)(text);
  // The body was unpacked when it was saved as text.
  const kept = headers.filter(([name]) => name.toLowerCase() !== 'content-encoding');
  if (body.length > 0 && !reply.headers.some(([name]) => isContentType(name)))
    kept.push(['Content-Type', DEFAULT_TYPE]);
  if (!isScript) return { code, headers: kept, delay, raw, template: bodyTemplate(reply) };

  const { script, inputs } = scriptOf(reply, whole?.kind === 'code' ? whole : undefined, reporting);
  kept.push(...inputs.map((input): [string, string] => [INPUT_HEADER, input]));
  return { code, headers: kept, delay, keys: { script }, template: '' };
}

export function needsTemplate(reason: string, { keys }: Draft, { place }: Reporting): void {
  if (!keys) return;
  throw new Untranslatable(place, `a file, a fault, a proxy or code cannot go with ${reason}.`);
}

export const statusTemplate = (code: number | string): string =>
  code === 200 ? '' : `{{status ${code}}}`;

function headersOf(lines: Draft['headers']): JsonMap {
  const byName = new Map<string, [string, string[]]>();
  for (const [name, value] of lines) {
    const entry = byName.get(name.toLowerCase()) ?? [name, []];
    byName.set(name.toLowerCase(), [entry[0], [...entry[1], value]]);
  }
  return Object.fromEntries(
    [...byName.values()].map(([name, all]) => [name, all.length > 1 ? all : all[0]]),
  );
}

/** `prelude` sets variables, so it goes before the first template that is rendered. */
export function responseOf(draft: Draft, prelude: string, reporting: Reporting): JsonMap {
  const { code, delay, raw } = draft;
  let { template, keys } = draft;
  if (typeof code === 'string') {
    needsTemplate('a computed status', draft, reporting);
    template = statusTemplate(code) + template;
  }
  const isSelfEvident = /^[{[]/.test(raw ?? '') && jsonIn(raw ?? '') !== undefined;
  const headers = draft.headers.filter(
    ([name, value]) => !(isSelfEvident && isContentType(name) && value === DEFAULT_TYPE),
  );
  const first = headers.findIndex(([, value]) => value.includes('{{'));
  const [name, value] = headers[first] ?? [];
  if (name) headers[first] = [name, prelude + value];
  else if (prelude && String(keys?.file).includes('{{'))
    needsTemplate('"assign"', draft, reporting);
  else template = prelude + template;

  if (raw === undefined || typeof code === 'string') keys ??= { template };
  return {
    ...(typeof code === 'number' && code !== 200 && { code }),
    ...(headers.length > 0 && { headers: headersOf(headers) }),
    ...(delay && { delay }),
    ...(keys ?? (raw && { raw })),
  };
}
