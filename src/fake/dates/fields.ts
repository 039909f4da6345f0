export const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
export const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
export const DAY_MS = 86_400_000;

/** A moment in UTC, taken apart. */
export interface DateParts {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
}

/** One piece of a date format. */
export interface Field {
  print(date: Date): string;
  /** The source of a regular expression, without groups, for what `print` gives. */
  pattern: string;
  read?(text: string, parts: DateParts): void;
}

const pad = (value: number, width: number, fill = '0'): string =>
  String(value).padStart(width, fill);

function numeric(part: keyof DateParts, get: (date: Date) => number) {
  return (width: number, fill?: string): Field => ({
    print: (date) => pad(get(date), width, fill),
    pattern: part === 'year' ? '\\d{4}' : ' ?\\d{1,2}',
    read: (text, parts) => {
      parts[part] = Number(text);
    },
  });
}

export const year = numeric('year', (date) => date.getUTCFullYear())(4);
export const month = numeric('month', (date) => date.getUTCMonth() + 1);
export const day = numeric('day', (date) => date.getUTCDate());
export const hour = numeric('hour', (date) => date.getUTCHours());
export const hourOf12 = numeric('hour', (date) => date.getUTCHours() % 12 || 12);
export const minute = numeric('minute', (date) => date.getUTCMinutes());
export const second = numeric('second', (date) => date.getUTCSeconds());

export const shortYear: Field = {
  print: (date) => pad(date.getUTCFullYear() % 100, 2),
  pattern: '\\d{2}',
  // POSIX puts 69 to 99 in the twentieth century.
  read: (text, parts) => {
    parts.year = Number(text) + (Number(text) < 69 ? 2000 : 1900);
  },
};

export const monthName = (letters?: number): Field => ({
  print: (date) => MONTHS[date.getUTCMonth()]?.slice(0, letters) ?? '',
  pattern: MONTHS.map((name) => name.slice(0, letters)).join('|'),
  read: (text, parts) => {
    parts.month = MONTHS.findIndex((name) => name.startsWith(text)) + 1;
  },
});

export const dayName = (letters?: number): Field => ({
  print: (date) => DAYS[date.getUTCDay()]?.slice(0, letters) ?? '',
  pattern: DAYS.map((name) => name.slice(0, letters)).join('|'),
});

export const dayOfYear: Field = {
  print: (date) => pad(Math.floor((+date - Date.UTC(date.getUTCFullYear(), 0)) / DAY_MS) + 1, 3),
  pattern: '\\d{3}',
};

export const halfOfDay = (am: string, pm: string): Field => ({
  print: (date) => (date.getUTCHours() < 12 ? am : pm),
  pattern: `${am}|${pm}`,
  read: (text, parts) => {
    parts.hour = (parts.hour % 12) + (text === pm ? 12 : 0);
  },
});

function readFraction(text: string, parts: DateParts): void {
  parts.millisecond = Number(text.replace(/^[.,]/, '').padEnd(3, '0').slice(0, 3));
}

export const fraction = (digits: number): Field => ({
  print: (date) => pad(date.getUTCMilliseconds(), 3).padEnd(digits, '0').slice(0, digits),
  pattern: `\\d{${digits}}`,
  read: readFraction,
});

/** With its separator, and without trailing zeros; nothing at all on a whole second. */
export const trimmedFraction = (separator: string, digits: number): Field => ({
  print: (date) => (separator + fraction(digits).print(date)).replace(/[.,]?0*$/, ''),
  pattern: '(?:[.,]\\d+)?',
  read: readFraction,
});

export const literal = (text: string): Field => ({
  print: () => text,
  pattern: text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
});
