import { expect, test } from 'vitest';
import { errorsOf, sample, samples } from './sample.js';

const MOMENT = '2024-03-05T14:07:09.120Z';

test.each([
  ['RFC3339', '2024-03-05T14:07:09Z'],
  ['RFC3339Nano', '2024-03-05T14:07:09.12Z'],
  ['RFC1123', 'Tue, 05 Mar 2024 14:07:09 UTC'],
  ['RFC822Z', '05 Mar 24 14:07 +0000'],
  ['RFC850', 'Tuesday, 05-Mar-24 14:07:09 UTC'],
  ['ANSIC', 'Tue Mar  5 14:07:09 2024'],
  ['Kitchen', '2:07PM'],
  ['02.01.2006', '05.03.2024'],
  ['20060102150405', '20240305140709'],
  ['January 2, 2006 at 3:04:05.000 pm -07:00', 'March 5, 2024 at 2:07:09.120 pm +00:00'],
  ['dd/MM/yy', '05/03/24'],
  ['YYYY-MM-DD', '2024-03-05'],
  ['yyyyMMdd', '20240305'],
  ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", '2024-03-05T14:07:09.120Z'],
  ["yyyy-MM-dd'T'12:00:00", '2024-03-05T12:00:00'],
  ["EEEE, MMM d, h 'o''clock' a", "Tuesday, Mar 5, 2 o'clock PM"],
])('the format %s gives %s', async (format, expected) => {
  const options = { startdate: MOMENT, enddate: MOMENT, format };
  expect(await sample({ type: 'daterange', options })).toBe(expected);
});

test('the ends of a range may be written in its own format', async () => {
  const options = { startdate: '28/02/2024', enddate: '01/03/2024', format: 'dd/MM/yyyy' };
  for (const date of await samples({ type: 'daterange', options })) {
    expect(['28/02/2024', '29/02/2024', '01/03/2024']).toContain(date);
  }
});

test('a range with one end stays on the right side of it', async () => {
  const late = await samples({ type: 'daterange', options: { startdate: '2090-01-01' } });
  const early = await samples({ type: 'daterange', options: { enddate: '1950-01-01' } });
  expect(late.every((date) => date >= '2090-01-01')).toBe(true);
  expect(early.every((date) => date <= '1950-01-01')).toBe(true);
});

test.each([
  [{ startdate: '2023-02-30' }, 'startdate  "2023-02-30" is not a date.'],
  [{ enddate: 'soon' }, 'enddate  "soon" is not a date.'],
  [{ startdate: '2024-01-02', enddate: '2024-01-01' }, 'is after "enddate" (2024-01-01)'],
  [{ format: 'RFC3393' }, 'unknown date format "RFC3393". Did you mean "RFC3339"?'],
  [{ format: 'yyyy-qq' }, 'unknown date format "yyyy-qq". Use a name'],
])('daterange refuses %j', async (options, message) => {
  const errors = await errorsOf({ type: 'daterange', options });
  expect(errors).toEqual([expect.stringContaining(message)]);
});
