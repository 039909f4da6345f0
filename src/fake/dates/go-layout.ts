import * as field from './fields.js';

// Go spells a layout by writing one reference moment: Mon Jan 2 15:04:05 MST 2006.
const FIELDS = new Map<string, field.Field>([
  ['2006', field.year],
  ['06', field.shortYear],
  ['January', field.monthName()],
  ['Jan', field.monthName(3)],
  ['01', field.month(2)],
  ['1', field.month(1)],
  ['Monday', field.dayName()],
  ['Mon', field.dayName(3)],
  ['002', field.dayOfYear],
  ['02', field.day(2)],
  ['_2', field.day(2, ' ')],
  ['2', field.day(1)],
  ['15', field.hour(2)],
  ['03', field.hourOf12(2)],
  ['3', field.hourOf12(1)],
  ['04', field.minute(2)],
  ['4', field.minute(1)],
  ['05', field.second(2)],
  ['5', field.second(1)],
  ['PM', field.halfOfDay('AM', 'PM')],
  ['pm', field.halfOfDay('am', 'pm')],
  ['MST', field.literal('UTC')],
]);

const ZONE = '[Z-]07(?::?00){0,2}';
const FRACTION = '[.,](?:0+|9+)(?!\\d)';
const NAMES = [...FIELDS.keys()].sort((a, b) => b.length - a.length).join('|');
const TOKEN = new RegExp(`${ZONE}|${FRACTION}|_(?=2006)|${NAMES}|.`, 'gs');

export function readGoLayout(layout: string): field.Field[] {
  return (layout.match(TOKEN) ?? []).flatMap((token) => {
    if (token.startsWith('Z07')) return field.literal('Z');
    if (token.startsWith('-07')) return field.literal(token.replace('-07', '+00'));
    const [separator, digits] = [token.charAt(0), token.length - 1];
    if (/^[.,]0/.test(token)) return [field.literal(separator), field.fraction(digits)];
    if (/^[.,]9/.test(token)) return field.trimmedFraction(separator, digits);
    return FIELDS.get(token) ?? field.literal(token);
  });
}
