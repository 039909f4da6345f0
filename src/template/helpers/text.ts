import { unescape as decodeLeniently } from 'node:querystring';
import { Spelled } from '../languages/language.js';
import { form } from '../languages/simple.js';
import type { Rendering } from '../rendering.js';
import { type Helper, helper, numberFrom } from './helper.js';

type Edit = (texts: [string, ...string[]], rendering: Rendering) => unknown;

const onText = (usage: string, about: string, example: string, edit: Edit): Helper => ({
  ...helper(usage, about, example, (args, rendering) => edit(args as [string], rendering)),
  takesText: true,
  wraps: usage.endsWith(' text'),
});

const pad = (name: 'padStart' | 'padEnd', side: string): Helper =>
  onText(
    `${name} text length filler?`,
    `Filled up ${side}, with spaces unless told.`,
    `{{${name} 42 5 '0'}}`,
    ([text, length, filler], rendering) => {
      rendering.allow(numberFrom(length));
      return text[name](numberFrom(length), filler);
    },
  );

const coding = (name: 'base64' | 'base64url'): Helper[] => [
  onText(`${name} text`, `In ${name}.`, `{{#${name}}}{{method}}?{{/${name}}}`, ([text]) =>
    Buffer.from(text).toString(name),
  ),
  onText(`${name}Decode text`, `From ${name}.`, `{{${name}Decode 'aGV5'}}`, ([text]) =>
    Buffer.from(text, name).toString(),
  ),
];

const slug = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[\p{L}\d]+/gu)
    ?.join('-') ?? '';

const NEWLINE = new Spelled('\n', '\n');

export const text: Helper[] = [
  onText('lowercase text', 'In lower case.', "{{lowercase 'ABC'}}", ([one]) => one.toLowerCase()),
  onText('uppercase text', 'In upper case.', "{{uppercase 'abc'}}", ([one]) => one.toUpperCase()),
  onText('trim text', 'Without the space around it.', "{{trim ' a '}}", ([one]) => one.trim()),
  onText('slugify text', 'Fit for a URL.', "{{slugify 'Café au lait!'}}", ([one]) => slug(one)),
  onText('stripTags text', 'Without markup.', "{{stripTags '<b>a</b>'}}", ([one]) =>
    one.replace(/<[^<>]*>/g, ''),
  ),
  onText(
    'indexOf text part from?',
    'Where the part starts, or -1.',
    "{{indexOf 'abc' 'c'}}",
    ([one, part = '', from = '0']) => one.indexOf(part, numberFrom(from)),
  ),
  onText(
    'substr text from length?',
    'A part. A negative `from` counts from the end.',
    "{{substr 'abcdef' 1 3}}",
    ([one, from, length]) =>
      one.slice(numberFrom(from)).slice(0, length ? Math.max(0, numberFrom(length)) : undefined),
  ),
  onText(
    'split text separator?',
    'A list of its parts, parted at spaces unless told.',
    "{{split 'a-b' '-'}}",
    ([one, separator = ' ']) => (one ? one.split(separator) : []),
  ),
  onText(
    'replace text old new',
    'With the first `old` replaced.',
    "{{replace 'a-b-c' '-' '+'}}",
    ([one, old = '', next = '']) => one.replace(old, () => next),
  ),
  onText(
    'replaceAll text old new',
    'With every `old` replaced.',
    "{{replaceAll 'a-b-c' '-' '+'}}",
    ([one, old = '', next = ''], rendering) => {
      const parts = one.split(old);
      rendering.allow(parts.length * (next.length - old.length) + one.length);
      return parts.join(next);
    },
  ),
  pad('padStart', 'in front'),
  pad('padEnd', 'behind'),
  helper('newline', 'A line break.', "{{len (concat 'a' (newline))}}", () => NEWLINE),
  onText('urlEncode text', 'Percent-encoded.', "{{urlEncode 'a b&c'}}", ([one]) =>
    form.escape(one, '', false),
  ),
  onText('urlDecode text', 'Percent-decoded.', "{{urlDecode 'a%20b'}}", ([one]) =>
    decodeLeniently(one),
  ),
  ...coding('base64'),
  ...coding('base64url'),
];
