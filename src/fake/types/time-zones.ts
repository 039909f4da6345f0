import { type FakeTypes, pick } from './fake-type.js';

// A fixed table, because what `Intl` knows differs from one Node version to the next.
const ZONES = [
  { region: 'Pacific/Honolulu', name: 'Hawaii Standard Time', short: 'HST', hours: -10 },
  { region: 'America/Los_Angeles', name: 'Pacific Standard Time', short: 'PST', hours: -8 },
  { region: 'America/Denver', name: 'Mountain Standard Time', short: 'MST', hours: -7 },
  { region: 'America/Chicago', name: 'Central Standard Time', short: 'CST', hours: -6 },
  { region: 'America/New_York', name: 'Eastern Standard Time', short: 'EST', hours: -5 },
  { region: 'America/Halifax', name: 'Atlantic Standard Time', short: 'AST', hours: -4 },
  { region: 'America/St_Johns', name: 'Newfoundland Standard Time', short: 'NST', hours: -3.5 },
  { region: 'America/Sao_Paulo', name: 'Brasilia Time', short: 'BRT', hours: -3 },
  { region: 'Europe/London', name: 'Greenwich Mean Time', short: 'GMT', hours: 0 },
  { region: 'Europe/Berlin', name: 'Central European Time', short: 'CET', hours: 1 },
  { region: 'Africa/Lagos', name: 'West Africa Time', short: 'WAT', hours: 1 },
  { region: 'Europe/Athens', name: 'Eastern European Time', short: 'EET', hours: 2 },
  { region: 'Africa/Nairobi', name: 'East Africa Time', short: 'EAT', hours: 3 },
  { region: 'Asia/Dubai', name: 'Gulf Standard Time', short: 'GST', hours: 4 },
  { region: 'Asia/Karachi', name: 'Pakistan Standard Time', short: 'PKT', hours: 5 },
  { region: 'Asia/Kolkata', name: 'India Standard Time', short: 'IST', hours: 5.5 },
  { region: 'Asia/Bangkok', name: 'Indochina Time', short: 'ICT', hours: 7 },
  { region: 'Asia/Singapore', name: 'Singapore Time', short: 'SGT', hours: 8 },
  { region: 'Asia/Tokyo', name: 'Japan Standard Time', short: 'JST', hours: 9 },
  { region: 'Pacific/Fiji', name: 'Fiji Time', short: 'FJT', hours: 12 },
];

function fullName(): string {
  const { name, hours } = pick(ZONES);
  const clock = new Date(Math.abs(hours) * 3_600_000).toISOString().slice(11, 16);
  return `(UTC${hours < 0 ? '-' : '+'}${clock}) ${name}`;
}

export const timeZoneTypes = {
  timezone: () => pick(ZONES).name,
  timezoneabv: () => pick(ZONES).short,
  timezonefull: fullName,
  timezoneoffset: () => pick(ZONES).hours,
  timezoneregion: () => pick(ZONES).region,
} satisfies FakeTypes;
