import type { Language } from './languages/language.js';

interface Reading {
  language: Language;
  from: string;
  to: string;
  /** The text without its `tail`. */
  head: string;
  /** A last comma and the space after it, or that space alone. */
  tail: string;
  refusesComma: boolean;
}

/** A stretch of the author's own text. Nearly always it is met at the same spot, so read once. */
export class Literal {
  #last: Reading | undefined;

  constructor(private readonly written: string) {}

  readAt(language: Language, from: string): Reading {
    if (this.#last?.language === language && this.#last.from === from) return this.#last;
    const { spot, text } = language.follow?.(from, this.written) ?? {
      spot: from,
      text: this.written,
    };
    const head = text.trimEnd().replace(/,$/, '');
    const refusesComma = language.refusesComma?.(from, text) ?? false;
    this.#last = { language, from, to: spot, head, tail: text.slice(head.length), refusesComma };
    return this.#last;
  }
}

/** The text that one rendering has made so far. */
export class Output {
  #text = '';
  /** The end of the text, kept apart while a comma may still be put there or taken away. */
  #tail = '';
  #spot = '';

  constructor(readonly language: Language) {}

  /** How much is written, not counting a last comma or space. */
  get settled(): number {
    return this.#text.length;
  }

  get length(): number {
    return this.#text.length + this.#tail.length;
  }

  literal(literal: Literal): void {
    const { to, head, tail, refusesComma } = literal.readAt(this.language, this.#spot);
    if (refusesComma) this.endWithComma(false);
    if (head || tail.startsWith(',')) this.#add(head);
    this.#tail += tail;
    this.#spot = to;
  }

  value(value: unknown): void {
    const text = this.language.escape(value, this.#spot, this.length === 0);
    if (text) this.#add(text);
  }

  unescaped(text: string): void {
    if (text) this.#add(text);
    this.#spot = this.language.follow?.(this.#spot, text).spot ?? this.#spot;
  }

  endWithComma(wanted: boolean): void {
    const space = this.#tail.startsWith(',') ? this.#tail.slice(1) : this.#tail;
    this.#tail = wanted ? `,${space}` : space;
  }

  finish(): string {
    const text = this.#text + this.#tail;
    return this.language.finish?.(text) ?? text;
  }

  #add(text: string): void {
    this.#text += this.#tail + text;
    this.#tail = '';
  }
}
