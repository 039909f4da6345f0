import { asText, isMap, isStructure, type JsonMap, jsonIn } from '../../config/json.js';
import type { Losses } from '../translation/losses.js';
import { child, isGiven, oneOrMoreOf, type Part, Untranslatable } from '../translation/part.js';
import { allOf, entryOf, quoted } from '../translation/when.js';
import { contentOf } from './content.js';

/** Which messages an entry takes. */
interface Pattern {
  when: string;
  /** Present if it takes this one text and no other. */
  text?: string;
}

const PLACEHOLDER = /\{\{[^{}]*\}\}/g;
const MAX_DEPTH = 20;

/** A JSON pattern asks for its fields. A placeholder stands for any value. */
function claimsOf(wanted: unknown, keys: string[] = []): string[] {
  const field = entryOf('body', ...keys);
  if (isStructure(wanted) && keys.length < MAX_DEPTH) {
    const claims = Object.entries(wanted).flatMap(([key, one]) => claimsOf(one, [...keys, key]));
    return claims.length > 0 ? claims : [`len(${field}) == 0`];
  }
  if (typeof wanted !== 'string') return [`${field} == ${asText(wanted)}`];
  return [wanted.includes('{{') ? `${field} != null` : `${field} == ${quoted(wanted)}`];
}

function isRegex(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const exactly = (text: string): Pattern => ({ text, when: `rawBody == ${quoted(text)}` });

function patternOf(part: Part, readsJson: boolean): Pattern {
  if (!isGiven(part)) throw new Untranslatable(part.place, 'a message needs a "pattern".');
  const written = asText(part.value);
  const fields = jsonIn(written);
  if (isMap(fields) && !/\.[*+]/.test(written)) return { when: allOf(claimsOf(fields)) };
  // The manual has a bare word take JSON messages, where the reply reads their fields.
  if (readsJson && /^[\w -]+$/.test(written))
    return { when: `${exactly(written).when} || rawBody contains ${quoted(`"${written}"`)}` };
  if (!/[\\^$.|?*+()[\]{}]/.test(written)) return exactly(written);

  const [, flag = '', rest = ''] = /^(\(\?i\))?(.*)$/s.exec(written) ?? [];
  const source = rest.replace(PLACEHOLDER, '.*');
  if (/\\[pPQAzZhRG]|\(\?[a-z>]|[*+?]\+|&&/.test(source.replace(/\\[^a-z]/gi, '_')))
    throw new Untranslatable(part.place, 'this pattern uses syntax that only Java has.');
  if (!isRegex(source)) return { when: exactly(written).when };
  return { when: `rawBody matches ${quoted(`${flag}^(?:${source})$`)}` };
}

function messageOf(part: Part, losses: Losses): JsonMap | undefined {
  return isGiven(part) ? contentOf(part, { losses, isSocket: true }).keys : undefined;
}

/** A plain text is a template. */
function shortest(message: JsonMap): unknown {
  const { template, raw } = message;
  return template ?? (typeof raw === 'string' && !raw.includes('{{') ? raw : message);
}

function rulesOf(part: Part, losses: Losses): JsonMap[] {
  const entries = oneOrMoreOf(part).flatMap((entry) => {
    losses.noteOthers(entry, ['pattern', 'response']);
    const response = child(entry, 'response');
    const message = messageOf(response, losses);
    if (!message) return [];
    const readsJson = asText(response.value).includes('json-params');
    return [{ ...patternOf(child(entry, 'pattern'), readsJson), message }];
  });
  const texts = new Set(entries.flatMap(({ text }) => text ?? []));
  if (entries.length === 1 || texts.size === entries.length) {
    return entries.map(({ text, when, message }) => ({
      ...(text === undefined ? { when } : { body: text }),
      reply: shortest(message),
    }));
  }
  // Every entry that matches replies, and of our rules only the first would.
  return [{ reply: entries.map(({ when, message }) => ({ when, ...message })) }];
}

export function socketOf(part: Part, losses: Losses): JsonMap {
  losses.noteOthers(part, ['path', 'host', 'on-connect', 'on-message', 'tag', 'router-name']);
  const opening = child(part, 'on-connect');
  losses.noteOthers(opening, ['response']);
  const greeting = messageOf(isMap(opening.value) ? child(opening, 'response') : opening, losses);
  const rules = rulesOf(child(part, 'on-message'), losses);
  const websocket = {
    ...(greeting && { 'on-connect': shortest(greeting) }),
    ...(rules.length > 0 && { 'on-message': rules }),
  };
  return { response: { websocket } };
}
