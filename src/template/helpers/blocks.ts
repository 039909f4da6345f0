import { isTruthy, looselyEqual } from '../../config/equality.js';
import { isMap } from '../../config/json.js';
import { type Frame, named, withContext, withNames } from '../rendering.js';
import { type Block, type Helper, listFrom, numberFrom, type RunBlock } from './helper.js';

const MAX_REPEATS = 1000;

/** Block parameters live beside the `@` names, under a sign of their own. */
export const paramKey = (name: string): string => `|${name}`;

function namesOf({ params }: Block, values: unknown[]): Record<string, unknown> {
  const names: Record<string, unknown> = {};
  for (const [at, name] of params.entries()) names[paramKey(name)] = values[at];
  return names;
}

const position = (index: number, total: number): Record<string, unknown> => ({
  index,
  total,
  first: index === 0,
  last: index === total - 1,
});

function pass({ body, output }: Block, frame: Frame): void {
  frame.rendering.step();
  body(frame, output);
  frame.rendering.allow(output.length);
}

const choose = (holds: boolean, { body, otherwise, frame, output }: Block): void =>
  (holds ? body : otherwise)(frame, output);

const counts = (value: unknown, { options }: Block): boolean =>
  isTruthy(value) || (value === 0 && options.includeZero === true);

const repeat: RunBlock = (args, block) => {
  const { frame, output, options } = block;
  const limit = numberFrom(options.limit ?? MAX_REPEATS);
  const [min = 0, max] = args.map((one) => Math.min(limit, Math.floor(numberFrom(one))));
  const total = max === undefined ? min : frame.rendering.integer(min, max);
  const commas = options.comma === undefined ? output.language.commas : options.comma === true;
  const start = output.settled;
  for (let index = 0; index < total; index++) {
    if (commas && output.settled > start) output.endWithComma(true);
    pass(block, withNames(frame, { ...position(index, total), ...namesOf(block, [index]) }));
  }
  if (commas && output.settled > start) output.endWithComma(false);
  if (total <= 0) choose(false, block);
};

const each: RunBlock = ([items], block) => {
  const entries = isMap(items) ? Object.entries(items) : [...listFrom(items).entries()];
  for (const [index, [key, item]] of entries.entries()) {
    const names = { ...position(index, entries.length), key, ...namesOf(block, [item, key]) };
    pass(block, withContext(block.frame, item, names));
  }
  if (entries.length === 0) choose(false, block);
};

const within: RunBlock = ([value], block) => {
  if (!isTruthy(value) && value !== 0) choose(false, block);
  else block.body(withContext(block.frame, value, namesOf(block, [value])), block.output);
};

/** `{{#items}}…{{/items}}`, where the name is a value and no block helper. */
export const section: RunBlock = (args, block) => {
  if (Array.isArray(args[0])) each(args, block);
  else if (args[0] === true || !isTruthy(args[0])) choose(args[0] === true, block);
  else within(args, block);
};

interface Switch {
  value: unknown;
  isDone: boolean;
  fallback?: Block;
}

const SWITCH = 'the switch';

function switchAround({ frame }: Block): Switch {
  const found = named(frame, SWITCH);
  if (!found) throw new Error('it stands outside any {{#switch}}');
  return found as Switch;
}

const chooseCase: RunBlock = ([value], { frame, output, body }) => {
  const state: Switch = { value, isDone: false };
  body(withNames(frame, { [SWITCH]: state }), output);
  if (!state.isDone && state.fallback) choose(true, state.fallback);
};

export const blocks: Helper[] = [
  {
    usage: 'repeat count max? comma= limit=',
    about:
      'The block `count` times, or a random number of times from `count` to `max`; 1,000 at most, ' +
      'unless `limit` says otherwise. ' +
      'It sets `@index`, `@total`, `@first` and `@last`. Passes are parted by commas, except in ' +
      'CSV and markup, or with `comma=false`.',
    example: '[{{#repeat 3}}{"id": {{@index}}}{{/repeat}}]',
    block: repeat,
  },
  {
    usage: 'each items',
    about: 'The block once for each entry of a list or map, with `@key` and the names of `repeat`.',
    example: "{{#each (body 'items') as |item|}}{{@index}}:{{item.name}} {{else}}none{{/each}}",
    entersContext: true,
    block: each,
  },
  {
    usage: 'if value includeZero=',
    about: 'The block, unless the value is missing, `false`, `null`, 0, empty text or `[]`.',
    example: "{{#if (body 'paid')}}thanks{{else}}please pay{{/if}}",
    block: ([value], block) => choose(counts(value, block), block),
  },
  {
    usage: 'unless value includeZero=',
    about: 'The opposite of `if`.',
    example: '{{#repeat 2 comma=false}}a{{#unless @last}}-{{/unless}}{{/repeat}}',
    block: ([value], block) => choose(!counts(value, block), block),
  },
  {
    usage: 'with value',
    about: 'The block, with the fields of the value at hand.',
    example: "{{#with (body 'items.0')}}{{name}} costs {{price}}{{/with}}",
    entersContext: true,
    block: within,
  },
  {
    usage: 'switch value',
    about: 'The first `case` inside that equals the value, or else the `default`.',
    example: "{{#switch (pathParam 'id')}}{{#case 7}}seven{{/case}}{{/switch}}",
    block: chooseCase,
  },
  {
    usage: 'case values…',
    about: 'A choice of a `switch`. `7` and `"7"` are equal here.',
    example: "{{#switch method}}{{#case 'PUT' 'POST'}}a write{{/case}}{{/switch}}",
    block(values, block) {
      const state = switchAround(block);
      if (state.isDone || !values.some((one) => looselyEqual(one, state.value))) return;
      state.isDone = true;
      choose(true, block);
    },
  },
  {
    usage: 'default',
    about: 'What a `switch` gives when no `case` holds.',
    example: '{{#switch 1}}{{#case 2}}two{{/case}}{{#default}}other{{/default}}{{/switch}}',
    block(_, block) {
      switchAround(block).fallback = block;
    },
  },
  {
    usage: 'raw',
    about: 'With four braces: the block as it is written.',
    example: '{{{{raw}}}}Hello, {{name}}{{{{/raw}}}}',
    block: (_, block) => choose(true, block),
  },
];
