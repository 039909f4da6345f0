// Control characters could move the cursor or forge a line; the others reorder text.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text that came from outside, made safe for a terminal. */
export const printable = (text: string): string =>
  /[^ -~]/.test(text) ? text.replace(UNPRINTABLE, escaped) : text;

export const printableLines = (text: string): string => text.split('\n').map(printable).join('\n');

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;
