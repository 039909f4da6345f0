import * as field from './fields.js';

type FieldOfWidth = (width: number) => field.Field;

const year: FieldOfWidth = (width) => (width === 2 ? field.shortYear : field.year);

// In Java, Y is the week's year and D the day of the year, but nobody means that by YYYY-MM-DD.
const LETTERS: Record<string, FieldOfWidth> = {
  y: year,
  u: year,
  Y: year,
  M: (width) => (width < 3 ? field.month(width) : field.monthName(width === 3 ? 3 : undefined)),
  d: field.day,
  D: (width) => (width < 3 ? field.day(width) : field.dayOfYear),
  E: (width) => field.dayName(width < 4 ? 3 : undefined),
  H: field.hour,
  h: field.hourOf12,
  m: field.minute,
  s: field.second,
  S: field.fraction,
  a: () => field.halfOfDay('AM', 'PM'),
  z: () => field.literal('UTC'),
  Z: () => field.literal('+0000'),
  X: () => field.literal('Z'),
  x: (width) => field.literal(['+00', '+0000'][width - 1] ?? '+00:00'),
  T: (width) => field.literal('T'.repeat(width)),
};

const TOKEN = /'(?:[^']|'')*'|([A-Za-z])\1*|./gs;

/** Gives `undefined` if the pattern has a letter without a meaning, or an open quote. */
export function readJavaPattern(pattern: string): field.Field[] | undefined {
  const fields = (pattern.match(TOKEN) ?? []).map((token) => {
    if (token === "'") return undefined;
    if (token === "''") return field.literal("'");
    if (token.startsWith("'")) return field.literal(token.slice(1, -1).replaceAll("''", "'"));
    if (/^[A-Za-z]/.test(token)) return LETTERS[token.charAt(0)]?.(token.length);
    return field.literal(token);
  });
  return fields.every((piece) => piece !== undefined) ? fields : undefined;
}
