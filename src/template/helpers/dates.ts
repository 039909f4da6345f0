import type { JsonMap } from '../../config/json.js';
import { printed } from '../languages/language.js';
import type { Rendering } from '../rendering.js';
import type * as Calendar from './calendar.js';
import { type Helper, helper } from './helper.js';

type OnCalendar = (
  calendar: typeof Calendar,
  args: unknown[],
  options: JsonMap,
  rendering: Rendering,
) => unknown;

const dated = (usage: string, about: string, example: string, run: OnCalendar): Helper => ({
  usage,
  about,
  example,
  async prepare() {
    const calendar = await import('./calendar.js');
    return (args, rendering, options) => run(calendar, args, options, rendering);
  },
});

const between = (from: Date, to: Date, rendering: Rendering): Date =>
  new Date(rendering.integer(Number(from), Number(to)));

const SECONDS = { weeks: 604_800, days: 86_400, hours: 3600, minutes: 60, seconds: 1 };

const difference: OnCalendar = (calendar, [a, b, name = 'days']) => {
  const [later, earlier] = [calendar.dateFrom(a), calendar.dateFrom(b)];
  const unit = calendar.unitFrom(name);
  if (unit !== 'years' && unit !== 'months') {
    return Math.trunc((Number(later) - Number(earlier)) / 1000 / SECONDS[unit]);
  }
  return Math.trunc(calendar.differenceInMonths(later, earlier) / (unit === 'years' ? 12 : 1));
};

export const dates: Helper[] = [
  dated(
    'now format? offset=',
    'The present. A format is a [date-fns pattern](https://date-fns.org/docs/format) in the ' +
      "machine's time zone, or `iso` (the default), `utc`, `unix`, `timestamp`, `us`, `eu`, `sql` " +
      'or `compact`.',
    "{{now}} {{now 'YYYY-MM-DD' offset='-10 days'}}",
    ({ formatted, shifted }, [format], { offset }) =>
      formatted(shifted(new Date(), offset), format),
  ),
  helper('timestamp', 'Seconds since 1970.', '{{timestamp}}', () => Math.floor(Date.now() / 1000)),
  dated(
    'date from to format?',
    'A random moment between two dates.',
    "{{date '2020-01-01' '2021-01-01' 'd MMM yyyy'}}",
    ({ dateFrom, formatted }, [from, to, format], _, rendering) =>
      formatted(between(dateFrom(from), dateFrom(to), rendering), format),
  ),
  dated(
    'time from to format?',
    'A random time of day, as `HH:mm` unless told.',
    "{{time '09:00' '17:00'}}",
    ({ dateFrom, formatted }, [from, to, format = 'HH:mm'], _, rendering) => {
      const at = (time: unknown): Date => dateFrom(`1970-01-01T${printed(time).padStart(5, '0')}`);
      return formatted(between(at(from), at(to), rendering), format);
    },
  ),
  dated(
    'dateFormat date format?',
    'A date in another format.',
    "{{dateFormat '2024-01-31' 'EEEE'}}",
    ({ dateFrom, formatted }, [date, format]) => formatted(dateFrom(date), format),
  ),
  dated(
    'dateAdd date offset format?',
    "A date moved by an offset such as `'1 month'` or `'-1h -30m'`.",
    "{{dateAdd '2024-01-31' '1 month' 'eu'}}",
    ({ dateFrom, formatted, shifted }, [date, offset, format]) =>
      formatted(shifted(dateFrom(date), offset), format),
  ),
  dated(
    'dateTimeShift date= format= years= months= days= hours= minutes= seconds=',
    'A date, or else the present, moved by the units given.',
    "{{dateTimeShift date='2024-01-31' days=2 format='sql'}}",
    ({ dateFrom, formatted, shifted }, _, { date = Date.now(), format, ...offset }) =>
      formatted(shifted(dateFrom(date), offset), format),
  ),
  dated(
    'dateDiff later earlier unit?',
    'The whole units between two dates; days unless told.',
    "{{dateDiff '2024-03-01' '2024-02-01'}}",
    difference,
  ),
  {
    ...dated(
      'isValidDate value',
      'Whether it is a date.',
      "{{isValidDate '2023-02-29'}}",
      ({ dateIn }, [value]) => dateIn(value) !== undefined,
    ),
    also: ['isDate'],
  },
];
