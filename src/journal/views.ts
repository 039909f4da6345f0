import { isUtf8 } from 'node:buffer';
import { decodeText } from '../config/decode-text.js';
import { isSecretName } from '../config/validate.js';
import type { Capture } from '../http/capture.js';
import { decodeStart } from '../http/content-coding.js';
import {
  charsetOf,
  groupHeaders,
  type HeaderList,
  headerLines,
  headerValue,
  mediaType,
} from '../http/headers.js';
import { imagine } from '../http/imagined-request.js';
import type { MockRequest } from '../http/request.js';
import type { JournalEntry } from './entry.js';
import type {
  Body,
  ConversationMessage,
  ExchangeDetail,
  ExchangeSummary,
  Header,
  ReceivedCall,
} from './shapes.js';

const MAX_UNPACKED = 16 * 1024 * 1024;
const TEXTUAL = /^text\/|[/+](?:json|xml|yaml|javascript|graphql)$|urlencoded$/;

const rounded = (milliseconds: number): number => Math.round(milliseconds * 100) / 100;

export function summaryOf(entry: JournalEntry): ExchangeSummary {
  const { id, method, url, outcome, endedAt } = entry;
  const { code, fault, sentHeaders } = outcome;
  return {
    id,
    timestamp: new Date(entry.time).toISOString(),
    mapping: outcome.mapping ?? null,
    method,
    origin: `${entry.scheme.replace('http', entry.protocol ?? 'http')}://${entry.host}`,
    url,
    status: code ?? null,
    servedBy: code === undefined && outcome.servedBy === 'error' ? null : outcome.servedBy,
    mock: outcome.mockId ?? null,
    fault: fault ?? null,
    isOpen: endedAt === undefined,
    durationMs: rounded((endedAt ?? performance.now()) - outcome.startedAt),
    size: entry.responseBody.size,
    type: mediaType(headerValue(sentHeaders, 'content-type')),
  };
}

export function bodyOf(capture: Capture | undefined, headers: HeaderList): Body {
  if (!capture) return { size: 0, isTruncated: false, text: '' };
  const facts = { size: capture.size, isTruncated: capture.kept < capture.size };
  const bytes = decodeStart(capture.bytes, headers, MAX_UNPACKED);
  if (!bytes) return { ...facts, base64: capture.bytes.toString('base64') };
  const type = headerValue(headers, 'content-type');
  // The cut may have gone through a character.
  const cuts = facts.isTruncated ? [0, 1, 2, 3] : [0];
  const whole = cuts
    .map((cut) => bytes.subarray(0, bytes.length - cut))
    .find((part) => isUtf8(part));
  if (!TEXTUAL.test(mediaType(type)) && (!whole || bytes.includes(0)))
    return { ...facts, base64: bytes.toString('base64') };
  return { ...facts, text: decodeText(whole ?? bytes, charsetOf(type)).text };
}

const headersOf = (headers: HeaderList): Header[] =>
  headerLines(headers).map((line) =>
    isSecretName(line.name) ? { ...line, isSecret: true } : line,
  );

/** The request again, to ask mocks about. A body that was cut short stays unread. */
export function requestOf(entry: JournalEntry): MockRequest {
  const { requestBody, headers } = entry;
  const sent = requestBody?.bytes ?? Buffer.alloc(0);
  const request = imagine({ ...entry, body: sent });
  const bytes = requestBody?.size === sent.length && decodeStart(sent, headers, MAX_UNPACKED);
  if (bytes) request.body.recall(bytes);
  return request;
}

const messagesOf = ({ messages }: JournalEntry): ConversationMessage[] =>
  (messages?.kept ?? []).map(({ direction, time, label, content }) => ({
    direction,
    timestamp: new Date(time).toISOString(),
    ...(label !== undefined && { label }),
    ...bodyOf(content, []),
  }));

export function detailOf(entry: JournalEntry): ExchangeDetail {
  const {
    sentHeaders,
    headSentAt,
    startedAt,
    nearMisses,
    notes = [],
    output = [],
    webhooks = [],
  } = entry.outcome;
  return {
    ...summaryOf(entry),
    httpVersion: entry.httpVersion,
    request: { headers: headersOf(entry.headers), body: bodyOf(entry.requestBody, entry.headers) },
    response: { headers: headersOf(sentHeaders), body: bodyOf(entry.responseBody, sentHeaders) },
    messages: messagesOf(entry),
    messageCount: entry.messages?.count ?? 0,
    waitMs: headSentAt === undefined ? null : rounded(headSentAt - startedAt),
    nearMisses: nearMisses?.(requestOf(entry)) ?? [],
    notes,
    console: output,
    webhooks: webhooks.map(({ method, url, code = null, failure = null, duration }) => ({
      method,
      url,
      status: code,
      failure,
      durationMs: rounded(duration),
    })),
  };
}

const capitalised = (name: string): string =>
  name.toLowerCase().replace(/(?<=^|-)[a-z]/g, (first) => first.toUpperCase());

export function callOf(entry: JournalEntry): ReceivedCall {
  const [path = '', search] = entry.url.split(/\?(.*)/s);
  const query = new URLSearchParams(search);
  const named = Object.entries(groupHeaders(entry.headers)).filter(
    ([name]) => !name.startsWith(':'),
  );
  const { text, base64 = '' } = bodyOf(entry.requestBody, entry.headers);
  const received = entry.messages?.kept.filter(({ direction }) => direction === 'in');
  return {
    timestamp: new Date(entry.time).toISOString(),
    method: entry.method,
    path,
    query: Object.fromEntries(
      [...query].map(([name, value]) => [
        name,
        query.getAll(name).length > 1 ? query.getAll(name) : value,
      ]),
    ),
    headers: Object.fromEntries(
      named.map(([name, values]) => [
        capitalised(name),
        [values].flat().join(/^cookie$/i.test(name) ? '; ' : ', '),
      ]),
    ),
    body: text ?? Buffer.from(base64, 'base64').toString(),
    ...(received && { messages: received.map(({ content }) => content.bytes.toString()) }),
  };
}
