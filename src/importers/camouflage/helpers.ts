import { call, literal } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import { is } from './comparisons.js';
import { csv } from './csv.js';
import { now } from './dates.js';
import { capture } from './request.js';
import type { Use, Value } from './values.js';
import {
  applied,
  argument,
  constant,
  isOn,
  knownText,
  option,
  piecesOf,
  setting,
  single,
} from './values.js';

const RANDOM_TEXTS = new Map<string, (length: string) => string>([
  ['ALPHANUMERIC', (length) => call('randomString', [length])],
  ['ALPHABETIC', (length) => call('faker', ["'string.alpha'", length])],
  // It often stands in JSON without quotes, where no number may start with 0.
  ['NUMERIC', (length) => `(faker 'string.numeric' length=${length} allowLeadingZeros=false)`],
  ['UUID', () => '(uuid)'],
]);

function random(use: Use): Value {
  const draw = RANDOM_TEXTS.get(setting(use, 'type', 'ALPHANUMERIC').toUpperCase());
  if (!draw) {
    const known = [...RANDOM_TEXTS.keys()].join(', ');
    throw new Untranslatable(use.place, `the type= of "${use.name}" must be one of: ${known}.`);
  }
  const length = use.options.get('length') ?? constant(16);
  const code = draw(
    length.known ? literal(Number(knownText(length))) : `(parseInt ${length.code})`,
  );
  const cased = isOn(use, 'uppercase') ? call('uppercase', [code]) : code;
  return { code: cased, isText: true, isUnsteady: true };
}

function numberBetween(use: Use): Value {
  const [lower, upper] = [use.options.get('lower'), use.options.get('upper')];
  const [min, max] = [Number(knownText(lower)), Number(knownText(upper))];
  if (!lower || !upper || min > max) return constant(0);
  const float = applied('float', lower, upper);
  // The mean of a few even draws has the shape of a bell.
  const { code } = isOn(use, 'lognormal')
    ? applied('divide', applied('add', float, float, float), constant(3))
    : applied('int', lower, upper);
  const isDraw = !isOn(use, 'lognormal') && Number.isInteger(min) && Number.isInteger(max);
  return { code, isUnsteady: true, isDraw, ...(min <= max && { range: [min, max] }) };
}

function concat({ args, options }: Use): Value {
  const delimiter = options.get('delimiter');
  const parts = args
    .map(single)
    .flatMap((one, at) => (delimiter && at > 0 ? [delimiter, one] : [one]));
  if (parts.every(({ known }) => known)) return constant(parts.map(knownText).join(''));
  // Ours would make a list of values that start with one.
  const start = parts[0]?.known && parts[0].isText ? [] : [constant('')];
  return {
    ...applied('concat', ...start, ...parts),
    pieces: parts.flatMap(piecesOf),
    isText: true,
  };
}

function array(use: Use): Value {
  const [source, delimiter] = [option(use, 'source'), setting(use, 'delimiter', ',')];
  if (source.known) return constant(knownText(source)?.split(delimiter));
  return applied('split', single(source), constant(delimiter));
}

function faker(use: Use): Value {
  const method = use.options.get('method') ?? argument(use);
  const others = [...use.options].filter(([key]) => key !== 'method');
  const options = Object.fromEntries(others.map(([key, { code }]) => [key, code]));
  // Camouflage hands its options over as a map, which these methods would not look into.
  const isBySex = /^person\.(?:first|last|middle)Name$/.test(knownText(method) ?? '');
  const code =
    isBySex && options.sex
      ? call('faker', [method.code, options.sex])
      : call('faker', [method.code], options);
  return { code, isUnsteady: true };
}

/** The helpers that give a value, of the original and of the rewrite. */
export const HELPERS = new Map<string, (use: Use) => Value>([
  ['capture', capture],
  ['randomValue', random],
  ['random', random],
  ['num_between', numberBetween],
  ['now', now],
  ['concat', concat],
  ['array', array],
  ['faker', faker],
  ['csv', csv],
  ['is', is],
  ['lookup', (use) => applied('lookup', argument(use), argument(use, 1))],
]);
