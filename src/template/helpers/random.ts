import { randomUUID } from 'node:crypto';
import { stringifyJson } from '../../config/json.js';
import { Spelled } from '../languages/language.js';
import type { Rendering } from '../rendering.js';
import { type Helper, helper, listFrom, numberFrom } from './helper.js';

const HEX = '0123456789abcdef';
const LETTERS_AND_DIGITS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

const anyOf = <Item>(items: ArrayLike<Item>, rendering: Rendering): Item | undefined =>
  items[Math.floor(rendering.random() * items.length)];

function drawn(length: number, alphabet: string, rendering: Rendering): string {
  let text = '';
  while (text.length < length) text += anyOf(alphabet, rendering);
  return text;
}

/** Version 4. Under a seed it must come from that seed. */
const uuid = (rendering: Rendering): string =>
  rendering.setting.seeded
    ? 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (slot) =>
        drawn(1, slot === 'x' ? HEX : '89ab', rendering),
      )
    : randomUUID();

function someOf([items, min, max, asJson]: unknown[], rendering: Rendering): Spelled {
  const left = [...listFrom(items)];
  const count = Math.min(left.length, rendering.integer(numberFrom(min), numberFrom(max)));
  const chosen: unknown[] = [];
  while (chosen.length < count)
    chosen.push(...left.splice(rendering.integer(0, left.length - 1), 1));
  const json = stringifyJson(chosen);
  const isPlain = asJson !== true && chosen.every((one) => typeof one !== 'object');
  return new Spelled(chosen, isPlain ? chosen.join(',') : json, json);
}

export const random: Helper[] = [
  { ...helper('uuid', 'A UUID.', '{{uuid}}', (_, rendering) => uuid(rendering)), also: ['guid'] },
  {
    usage: 'int min? max?',
    also: ['randomInt'],
    about: 'A whole number, both ends included. Default: 0 to 100.',
    example: '{{int 1 6}}',
    run(args, rendering) {
      const [a = 100, b = 0] = args.map(numberFrom);
      return rendering.integer(a, b);
    },
  },
  {
    usage: 'float min? max? decimals?',
    also: ['randomFloat'],
    about: 'A number. Default: 0 to 1.',
    example: '{{float 1 10 2}}',
    run(args, rendering) {
      const [a = 1, b = 0, decimals] = args.map(numberFrom);
      const value = a + rendering.random() * (b - a);
      return decimals === undefined ? value : Number(value.toFixed(decimals));
    },
  },
  helper('boolean', 'True or false.', '{{boolean}}', (_, rendering) => rendering.random() < 0.5),
  helper(
    'randomString length?',
    'Letters and digits. Default: 10.',
    '{{randomString 6}}',
    ([length = 10], rendering) => drawn(numberFrom(length), LETTERS_AND_DIGITS, rendering),
  ),
  helper('objectId', 'An id of 24 hexadecimal digits.', '{{objectId}}', (_, rendering) =>
    drawn(24, HEX, rendering),
  ),
  {
    usage: 'oneOf items…',
    also: ['randomChoice'],
    about: 'One of the arguments, or of one list. With `true` after the list, it prints as JSON.',
    example: "{{oneOf 'red' 'green'}} {{oneOf (array 1 2)}}",
    run(args, rendering) {
      if (!Array.isArray(args[0])) return anyOf(args, rendering);
      const chosen: unknown = anyOf(args[0], rendering);
      return args[1] === true ? new Spelled(chosen, stringifyJson(chosen)) : chosen;
    },
  },
  helper(
    'someOf list min max stringify?',
    'Some entries. Inside text they are parted by commas, unless `stringify` is `true`.',
    "{{someOf (array 'a' 'b' 'c') 2 2}}",
    someOf,
  ),
];
