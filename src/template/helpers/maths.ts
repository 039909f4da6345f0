import { toNumber } from '../../config/equality.js';
import { plainInteger } from '../../config/json.js';
import { printed } from '../languages/language.js';
import { type Helper, helper, numberFrom, type Run } from './helper.js';

type Operation = <Operand extends number | bigint>(a: Operand, b: Operand) => number | bigint;

const isWhole = (value: number | bigint): boolean =>
  typeof value === 'bigint' || Number.isSafeInteger(value);

/** Keeps 0.1 + 0.2 from printing as 0.30000000000000004. */
function tidy(result: number): number | undefined {
  if (!Number.isFinite(result)) return undefined;
  return Number.isInteger(result) ? result : Number(result.toPrecision(15));
}

/** Leaves out what is no number. Whole numbers are exact at any size, if `isClosed` over them. */
const fold =
  (operation: Operation, isClosed = true): Run =>
  (args) => {
    const numbers = args
      .flat()
      .map(toNumber)
      .filter((one) => !Number.isNaN(one));
    if (numbers.length === 0) return undefined;
    if (!isClosed || !numbers.every(isWhole)) {
      return tidy(numbers.map(Number).reduce((a, b) => Number(operation(a, b))));
    }
    return plainInteger(numbers.map(BigInt).reduce((a, b) => BigInt(operation(a, b))));
  };

const remainder = fold((a, b) => a % b);

function rounding(name: string, about: string, round: (value: number) => number): Helper {
  return helper(`${name} number`, about, `{{${name} 2.5}}`, ([given]) => {
    const value = toNumber(given);
    return typeof value === 'bigint' ? value : tidy(round(value));
  });
}

export const maths: Helper[] = [
  helper(
    'add numbers…',
    'The sum. Here and below, a list counts as its entries, and what is no number is left out.',
    "{{add (body '$..price') '0.5'}}",
    fold((a, b) => (a as number) + (b as number)),
  ),
  helper(
    'subtract numbers…',
    'The first, less the others.',
    '{{subtract 10 1 2}}',
    fold((a, b) => a - b),
  ),
  helper(
    'multiply numbers…',
    'The product.',
    '{{multiply 1.1 3}}',
    fold((a, b) => a * b),
  ),
  helper(
    'divide numbers…',
    'The first, divided by the others. Nothing for a division by 0.',
    '{{divide 7 2}}',
    fold((a, b) => a / b, false),
  ),
  helper('modulo a b', 'The remainder.', '{{modulo 7 4}}', (args, ...rest) =>
    Number(args[1]) === 0 ? undefined : remainder(args, ...rest),
  ),
  rounding('ceil', 'Rounded up.', Math.ceil),
  rounding('floor', 'Rounded down.', Math.floor),
  rounding('round', 'Rounded to the nearest whole number.', Math.round),
  helper(
    'parseInt text',
    'The whole number that it starts with.',
    "{{parseInt '12px'}}",
    ([text]) => {
      const [digits] = /^\s*-?\d+/.exec(printed(text)) ?? [];
      return digits === undefined ? undefined : plainInteger(BigInt(digits));
    },
  ),
  helper(
    'toFixed number digits?',
    'As text, with that many decimals.',
    '{{toFixed 3.14159 2}}',
    ([given, digits = 0]) => tidy(Number(toNumber(given)))?.toFixed(numberFrom(digits)),
  ),
];
