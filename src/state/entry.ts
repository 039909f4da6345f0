import { parseJson, stringifyJson } from '../config/json.js';

export const KINDS = ['value', 'counter', 'list', 'collection'] as const;
export type Kind = (typeof KINDS)[number];

/** Where something is kept. The scope of ordinary requests is the empty text. */
export interface Address {
  scope: string;
  kind: Kind;
  name: string;
}

// A scope comes from a header, and so holds no line break.
export const keyOf = (scope: string, kind: Kind, name: string): string =>
  `${scope}\n${kind}\n${name}`;

export function addressOf(key: string): Address {
  const [scope = '', kind, ...name] = key.split('\n');
  return { scope, kind: kind as Kind, name: name.join('\n') };
}

/** What is kept under one key. It never changes, so its identity tells whether the key has. */
export class Entry {
  #parsed: unknown;

  constructor(
    /** Empty if the entry only hides what the config starts this key with. */
    readonly json: string,
    /** In milliseconds since 1970. */
    readonly expires?: number,
  ) {}

  static of(value: unknown, expires?: number): Entry {
    return new Entry(stringifyJson(value), expires);
  }

  /** Shared by all readers, so never change it. */
  get value(): unknown {
    this.#parsed ??= this.json ? parseJson(this.json) : undefined;
    return this.#parsed;
  }

  isLiveAt(now: number): boolean {
    return this.json !== '' && (this.expires === undefined || this.expires > now);
  }
}

export const DELETED = new Entry('');

/** New entries by key. Nothing stands for a removal. */
export type Changes = Map<string, Entry | undefined>;
