import { brief } from '../../../config/json.js';

/** A mistake in a template, or something in it that has no translation. */
export class SelmerError extends Error {}

export type Term = { constant: string | number } | { steps: string[] };

export interface Filter {
  name: string;
  args: Term[];
}

/** What stands in `{{…}}`, or is an argument of a tag: `json-params.name|default:"x"|upper`. */
export interface Value {
  term: Term;
  filters: Filter[];
}

export type Comparator = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Condition =
  | { kind: 'any' | 'all'; values: Value[] }
  | { kind: 'compare'; comparator: Comparator; left: Value; right: Value }
  | { kind: 'not'; condition: Condition };

export const shown = (text: string): string => brief(text.replace(/\s+/g, ' '));

/** Splits at each separator that is outside double quotes. */
export function splitAt(separator: RegExp, text: string): string[] {
  const parts = [''];
  let [isQuoted, isEscaped] = [false, false];
  for (const char of text) {
    if (char === '"' && !isEscaped) isQuoted = !isQuoted;
    isEscaped = char === '\\' && !isEscaped;
    if (!isQuoted && separator.test(char)) parts.push('');
    else parts[parts.length - 1] += char;
  }
  if (isQuoted) throw new SelmerError(`a quote in "${shown(text)}" is never closed.`);
  return parts.map((part) => part.trim());
}

export const wordsOf = (text: string): string[] => splitAt(/\s/, text).filter(Boolean);

function constantIn(word: string): Term | undefined {
  if (/^".*"$|^'.*'$/s.test(word)) return { constant: word.slice(1, -1).replaceAll('\\"', '"') };
  // "1.50" and "007" keep their spelling.
  if (/^-?\d*\.?\d+$/.test(word))
    return { constant: String(Number(word)) === word ? Number(word) : word };
  return undefined;
}

/** Two dots stand for one that is part of a name. */
function variable(word: string): Term {
  if (!/^[^\s"'{}()[\]#.][^\s"'{}()[\]]*$/.test(word)) {
    const remedy = 'Write one as {{path-params.id}}.';
    throw new SelmerError(`"${shown(word)}" is no variable. ${remedy}`);
  }
  return { steps: (word.match(/(?:\.\.|[^.])+/g) ?? []).map((one) => one.replaceAll('..', '.')) };
}

/** A filter's argument is text, unless `@` makes it a variable. */
export const argumentOf = (word: string): Term =>
  constantIn(word) ?? (word.startsWith('@') ? variable(word.slice(1)) : { constant: word });

export function parseValue(text: string): Value {
  const [first = '', ...rest] = splitAt(/\|/, text);
  const filters = rest.map((filter) => {
    const [name = '', ...args] = splitAt(/:/, filter);
    return { name, args: args.map(argumentOf) };
  });
  return { term: constantIn(first) ?? variable(first), filters };
}

export function parseCondition(words: string[]): Condition {
  const isNegated = words[0] === 'not';
  const own = isNegated ? words.slice(1) : words;
  const [first = '', second = '', third = ''] = own;
  let condition: Condition;
  if (first === 'any' || first === 'all') {
    condition = { kind: first, values: own.slice(1).map(parseValue) };
  } else if (own.length === 1) {
    condition = { kind: 'all', values: [parseValue(first)] };
  } else if (own.length === 3 && /^(?:[=!<>]=|[=<>])$/.test(second)) {
    const comparator = second.replace('==', '=') as Comparator;
    condition = { kind: 'compare', comparator, left: parseValue(first), right: parseValue(third) };
  } else {
    const remedy = 'Write a value, a = "b", a < 1, "any a b" or "all a b".';
    throw new SelmerError(`"${shown(words.join(' '))}" is no condition. ${remedy}`);
  }
  return isNegated ? { kind: 'not', condition } : condition;
}
