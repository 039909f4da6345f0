import { didYouMean } from '../../config/suggest.js';
import { call, literal } from '../translation/handlebars.js';

/** A mistake in a template, as a sentence. */
export class TemplateMistake extends Error {}

const TOKEN = /\s*("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|[\w$.+-]+\(?|\S)/gsy;
const MAX_DEPTH = 50;
const UNITS: Record<string, string> = { d: 'days', w: 'weeks', m: 'months', y: 'years' };

type Translate = (args: string[]) => string;

const as =
  (helper: string, most = Infinity): Translate =>
  (args) =>
    args.length === 0 || most === 0 ? helper : call(helper, args.slice(0, most));

function date([offset]: string[]): string {
  if (offset === undefined) return 'now';
  const [, amount, unit = ''] = /^'([+-]?\d+)([dwmy])'$/.exec(offset) ?? [];
  if (!amount) throw new TemplateMistake(`date takes an offset such as '-7d', and not ${offset}.`);
  return call('now', [], { offset: literal(`${Number(amount)} ${UNITS[unit]}`) });
}

const SAME = ['uuid', 'now', 'randomName', 'randomEmail', 'randomCompany', 'randomAddress'].concat([
  'randomInt',
  'randomString',
  'randomChoice',
  'lorem',
  'eq',
  'ne',
  'lt',
  'gt',
  'and',
  'or',
  'not',
  'len',
]);

const FUNCTIONS = new Map<string, Translate>([
  ...SAME.map((name): [string, Translate] => [name, as(name)]),
  ['le', as('lte')],
  ['ge', as('gte')],
  ['index', as('lookup')],
  ['upper', as('uppercase')],
  ['lower', as('lowercase')],
  ['param', as('pathParam')],
  ['randomPhone', as('phone', 0)],
  ['date', date],
  ['default', ([fallback = "''", value = "''"]) => call('or', [value, fallback])],
]);

const PARTS = new Map([
  ['headers', 'header'],
  ['header', 'header'],
  ['body', 'body'],
  ['params', 'pathParam'],
  ['query', 'queryParam'],
]);

/** At the top level, a name that is no part of the request is a query value. */
function field(written: string, isInBlock: boolean): string {
  const steps = written.split('.').slice(1).filter(Boolean);
  if (isInBlock && written.startsWith('.'))
    return ['this', ...steps.map((one) => `[${one}]`)].join('.');
  const [first = '', ...rest] = steps;
  if (rest.length === 0 && (first === 'method' || first === 'path')) return call(first);
  const helper = PARTS.get(first);
  const path = (helper ? rest : steps).join('.');
  return call(helper ?? 'queryParam', path ? [literal(path)] : []);
}

function unquoted(token: string): string {
  const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
  const inside = token.slice(1, -1);
  return token[0] === '`'
    ? inside
    : inside.replace(/\\(.)/gs, (_, char: string) => escapes[char] ?? char);
}

/** Reads Go's pipelines, and calls written as `f(a, b)`. */
class Parser {
  readonly #tokens: string[];
  #at = 0;
  #depth = 0;

  constructor(
    source: string,
    private readonly isInBlock: boolean,
  ) {
    this.#tokens = [...source.trim().matchAll(TOKEN)].map(([, token]) => token as string);
  }

  whole(): string {
    const expression = this.#pipeline();
    if (this.#next !== undefined) throw new TemplateMistake(`"${this.#next}" is out of place.`);
    return expression;
  }

  get #next(): string | undefined {
    return this.#tokens[this.#at];
  }

  #skip(token: string): boolean {
    if (this.#next !== token) return false;
    this.#at++;
    return true;
  }

  #pipeline(): string {
    if (++this.#depth > MAX_DEPTH) throw new TemplateMistake('it is nested too deeply.');
    let value = this.#command([]);
    while (this.#skip('|')) value = this.#command([value]);
    this.#depth--;
    return value;
  }

  /** What comes through a pipe is the last argument. */
  #command(piped: string[]): string {
    if (!FUNCTIONS.has(this.#next ?? '')) return this.#operand(piped);
    const name = this.#tokens[this.#at++] as string;
    const args: string[] = [];
    while (!/^[|),]?$/.test(this.#next ?? '')) args.push(this.#operand([]));
    return this.#apply(name, [...args, ...piped]);
  }

  #operand(piped: string[]): string {
    const token = this.#tokens[this.#at++];
    if (token === undefined) throw new TemplateMistake('a value is missing.');
    if (/^[a-z].*\($/i.test(token))
      return this.#apply(token.slice(0, -1), [...this.#list(), ...piped]);
    if (/^[a-z]/i.test(token) && !/^(?:true|false|nil)$/.test(token))
      return this.#apply(token, piped);
    if (piped.length > 0) throw new TemplateMistake(`"${token}" is no function to pipe into.`);
    if (token === '(') return this.#closed(this.#pipeline());
    if (/^["'`]./s.test(token)) return literal(unquoted(token));
    if (/^(?:true|false|nil|[+-]?\d+(?:\.\d+)?)$/.test(token))
      return token.replace('nil', 'null').replace('+', '');
    if (/^[+-]?\d+[dwmy]$/.test(token)) return literal(token);
    if (/^\$?\.[\w.-]*$/.test(token)) return field(token, this.isInBlock);
    throw new TemplateMistake(`"${token}" is out of place.`);
  }

  #list(): string[] {
    const args: string[] = [];
    if (this.#next !== ')') {
      do args.push(this.#pipeline());
      while (this.#skip(','));
    }
    return this.#closed(args);
  }

  #closed<Result>(result: Result): Result {
    if (this.#skip(')')) return result;
    throw new TemplateMistake('a "(" is never closed.');
  }

  #apply(name: string, args: string[]): string {
    const translate = FUNCTIONS.get(name);
    if (translate) return translate(args);
    throw new TemplateMistake(
      `"${name}" is no known function. ${didYouMean(name, FUNCTIONS.keys(), '')}`.trim(),
    );
  }
}

/** One of our expressions. `isInBlock` where the dot is an entry of a `range` or a `with`. */
export const expressionOf = (source: string, isInBlock: boolean): string =>
  new Parser(source, isInBlock).whole();
