import { isMap, isNumeric, jsonIn, parseJsonVerbatim, stringifyJson } from '../../config/json.js';
import type { Header } from './response.js';
import {
  isSecret,
  isSecretIfLong,
  isSecretNumber,
  isSecretWithin,
  plainName,
} from './secret-names.js';

export const REDACTED = 'REDACTED';

export interface RedactionRules {
  /** Names to leave alone. `*` is all. */
  keep?: string[] | undefined;
  /** Further names to redact. */
  redact?: string[] | undefined;
}

type Kind = 'query' | 'header' | 'field' | 'variable';

const LONG = 16;
const LOGIN_CODE = /(?<=[?&#]code=)[^&#]+/;

/** Named values in text. Each has what comes before the value, the name, and the value. */
const NAMED: [Kind, RegExp][] = [
  ['query', /((?<=^|[?&#;])([\w.[\]-]{1,64})=)([^&#;\s"'<>\\]+)/g],
  // JSON that is no whole document, a GraphQL argument, an object in a script.
  ['field', /((?<![\w-])([\w-]{1,64})"?\s{0,8}:\s{0,8}")((?:[^"\\\n]|\\.)+)(?=")/g],
  ['field', /(<(?:\w{1,32}:)?([\w-]{1,64})>)([^<\s][^<]*)(?=<\/)/g],
];

/** Secrets that have a shape: the name that keeps each, the words for it, and its pattern. */
const SHAPED: [string, string, RegExp][] = [
  ['jwt', 'a JWT', /\beyJ[\w-]{4,}\.[\w-]{4,}\.[\w-]*/g],
  ['password', 'a password in a URL', /(?<=:\/\/[^\s/:@"]{0,64}:)[^\s/@"]{1,256}(?=@)/g],
];

/** Takes credentials out of one exchange, and lists in `found` what it has taken. */
export class Redaction {
  readonly found = new Set<string>();
  readonly #keep: string[];
  readonly #redact: string[];

  constructor({ keep = [], redact = [] }: RedactionRules = {}) {
    this.#keep = keep.map(plainName);
    this.#redact = redact.map(plainName);
  }

  /** Says whether the value under a name must go, and if so lists it. */
  takes(kind: Kind, name: string, value = ''): boolean {
    return this.#decide(
      kind,
      name,
      isSecret(name) || (kind === 'query' && value.length >= LONG && isSecretIfLong(name)),
    );
  }

  inText(text: string): string {
    let masked = text;
    for (const [kind, pattern] of NAMED) {
      masked = masked.replace(pattern, (whole, before: string, name: string, value: string) =>
        this.takes(kind, name, value) ? before + REDACTED : whole,
      );
    }
    for (const [, words, pattern] of SHAPED.filter(([name]) => !this.#keeps(name))) {
      masked = masked.replace(pattern, () => {
        this.found.add(words);
        return REDACTED;
      });
    }
    return masked;
  }

  inHeaders(headers: Header[]): Header[] {
    return headers.map(({ name, value }) => ({ name, value: this.#inHeader(name, value) }));
  }

  /** A text with nothing to take keeps every character. */
  inBody(text: string): string {
    // A byte-order mark, or a guard against script inclusion, may come before the JSON.
    const [start = ''] = /^(?:\ufeff|\)\]\}',?)?\s*(?=[{[])/.exec(text) ?? [];
    const json = text.slice(start.length);
    if (!/^[{[]/.test(json) || jsonIn(json) === undefined) return this.inText(text);
    const value = parseJsonVerbatim(json);
    const redacted = stringifyJson(this.inData(value));
    return redacted === stringifyJson(value) ? text : start + redacted;
  }

  /** Types stay as they are. `isUnder` says that a name further up has made it a secret. */
  inData(value: unknown, name = '', isUnder = false): unknown {
    if (Array.isArray(value)) return value.map((one) => this.inData(one, name, isUnder));
    if (isMap(value)) {
      const isWhole = isUnder || this.#redact.includes(plainName(name));
      const entries = Object.entries(value).map(([key, one]) => [
        key,
        this.inData(one, key, isWhole || (!this.#keeps(name) && isSecretWithin(name, key))),
      ]);
      return Object.fromEntries(entries);
    }
    if (isNumeric(value)) return this.#decide('field', name, isSecretNumber(name)) ? 0 : value;
    if (typeof value !== 'string' || value === '') return value;
    return this.#decide('field', name, isUnder || isSecret(name)) ? REDACTED : this.inBody(value);
  }

  #inHeader(name: string, value: string): string {
    const isTaken = this.takes('header', name);
    // A cookie keeps its name and attributes, so that a replayed login still sets it.
    if (/^set-cookie$/i.test(name))
      return isTaken ? value.replace(/^([^=;]*)=[^;]+/, `$1=${REDACTED}`) : value;
    if (isTaken) return REDACTED;
    // In a redirect, a `code` of any length is that of a login.
    const isLogin = /^location$/i.test(name) && LOGIN_CODE.test(value);
    return this.inText(
      isLogin && this.#decide('query', 'code', true) ? value.replace(LOGIN_CODE, REDACTED) : value,
    );
  }

  #keeps(name: string): boolean {
    return this.#keep.includes('*') || this.#keep.includes(plainName(name));
  }

  /** The user's rules have the last word. */
  #decide(kind: Kind, name: string, looksSecret: boolean): boolean {
    const isTaken = this.#redact.includes(plainName(name)) || (looksSecret && !this.#keeps(name));
    if (isTaken) this.found.add(`${kind} ${name}`);
    return isTaken;
  }
}
