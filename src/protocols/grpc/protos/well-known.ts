import { isMap, isNumeric, type JsonMap } from '../../../config/json.js';
import type { KeyPath } from '../../../config/place.js';
import { nameOf, type Type } from './library.js';
import { mustBe } from './misfit.js';

/** How a type's JSON form differs from the map of its fields. */
export interface Form {
  toFields(value: unknown, path: KeyPath): JsonMap;
  fromFields(fields: JsonMap): unknown;
}

const nanosOf = (fraction = ''): number => Number(fraction.padEnd(9, '0'));

const fractionOf = (nanos: unknown): string =>
  `.${String(Math.abs(Number(nanos))).padStart(9, '0')}`.replace(/\.0+$|(?:000){1,2}$/, '');

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d))?$/i;

const timestamp: Form = {
  toFields(value, path) {
    if (isMap(value)) return value;
    const [, day, time = '00:00:00', fraction, zone = 'Z'] = TIME.exec(String(value)) ?? [];
    const seconds = Date.parse(`${day}T${time}${zone}`) / 1000;
    if (!day || Number.isNaN(seconds)) {
      throw mustBe('a time such as 2030-01-31T12:00:00Z', value, path);
    }
    return { seconds, nanos: nanosOf(fraction) };
  },
  fromFields(fields) {
    const time = new Date(Number(fields.seconds) * 1000).toJSON() as string | null;
    return time?.replace('.000', fractionOf(fields.nanos)) ?? fields;
  },
};

const duration: Form = {
  toFields(value, path) {
    if (isMap(value)) return value;
    const [, sign, whole, fraction] = /^(-?)(\d+)(?:\.(\d{1,9}))?s$/.exec(String(value)) ?? [];
    if (!whole) throw mustBe('seconds such as 1.5s', value, path);
    return { seconds: `${sign}${whole}`, nanos: `${sign}${nanosOf(fraction)}` };
  },
  fromFields({ seconds, nanos }) {
    const sign = Number(seconds) < 0 || Number(nanos) < 0 ? '-' : '';
    return `${sign}${Math.abs(Number(seconds))}${fractionOf(nanos)}s`;
  },
};

export const camelCase = (name: string): string =>
  name.replace(/_+(.)/g, (_, letter: string) => letter.toUpperCase());

export const snakeCase = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

const fieldMask: Form = {
  toFields: (value) =>
    isMap(value) ? value : { paths: String(value).split(',').filter(Boolean).map(snakeCase) },
  fromFields: ({ paths }) => (paths as string[]).map(camelCase).join(','),
};

const anyValue: Form = {
  toFields(value) {
    if (value === null) return { nullValue: 0 };
    if (isNumeric(value)) return { numberValue: value };
    if (typeof value === 'string') return { stringValue: value };
    if (typeof value === 'boolean') return { boolValue: value };
    return Array.isArray(value) ? { listValue: value } : { structValue: value };
  },
  fromFields: (fields) => ('nullValue' in fields ? null : (Object.values(fields)[0] ?? null)),
};

const only = (field: string): Form => ({
  toFields: (value) => ({ [field]: value }),
  fromFields: (fields) => fields[field],
});

const wrapper: Form = { ...only('value'), toFields: (value) => (isMap(value) ? value : { value }) };
const WRAPPED = [
  'Double',
  'Float',
  'Int64',
  'UInt64',
  'Int32',
  'UInt32',
  'Bool',
  'String',
  'Bytes',
];

const FORMS = new Map(
  Object.entries({
    Timestamp: timestamp,
    Duration: duration,
    FieldMask: fieldMask,
    Struct: only('fields'),
    ListValue: only('values'),
    Value: anyValue,
    ...Object.fromEntries(WRAPPED.map((name) => [`${name}Value`, wrapper])),
  }).map(([name, form]) => [`google.protobuf.${name}`, form]),
);

/** https://protobuf.dev/programming-guides/json/ */
export const formOf = (type: Type): Form | undefined => FORMS.get(nameOf(type));

export const isWellKnown = (type: unknown, name: string): boolean =>
  (type as Type | null)?.fullName === `.google.protobuf.${name}`;
