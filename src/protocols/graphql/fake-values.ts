import {
  type GraphQLOutputType,
  type GraphQLScalarType,
  getNullableType,
  isEnumType,
  isListType,
  isScalarType,
} from 'graphql/index.js';
import type { JsonMap } from '../../config/json.js';
import { faker } from '../../fake/faker.js';
import { textForName } from '../../fake/property-names.js';
import { realisticValue } from '../../fake/schema/realistic.js';

type Maker = (field: string) => unknown;

const text =
  (format?: string): Maker =>
  (field) =>
    realisticValue('', { type: 'string', ...(format && { format }) }, field);

const number =
  (type: 'integer' | 'number'): Maker =>
  (field) =>
    realisticValue(0, { type }, field);

/** A custom scalar says nothing of itself but its name. The first that matches it counts. */
const SCALARS: [RegExp, Maker][] = [
  [/^String$/, text()],
  [/^ID$|[ug]uid$/i, text('uuid')],
  [/^Boolean$/, () => faker.datatype.boolean()],
  [/date_?time|timestamp|instant/i, text('date-time')],
  [/date$/i, text('date')],
  [/time$/i, () => faker.date.past().toJSON().slice(11, 19)],
  [/duration$/i, text('duration')],
  [/ur[li]$/i, text('uri')],
  [/json|^(?:map|object|any)$/i, () => ({ [faker.word.noun()]: faker.word.adjective() })],
  [/(?:^(?:big|small|u)?int|Int)(?:eger|\d+)?$|^[Ll]ong$/, number('integer')],
  [/float|double|decimal|numeric|money/i, number('number')],
];

function fakeScalar({ name }: GraphQLScalarType, field: string): unknown {
  const make = SCALARS.find(([pattern]) => pattern.test(name))?.[1];
  return (make ?? textForName(name) ?? text())(field);
}

/** The name to go by: that of a product is not a person's, though a user's is. */
export const nameFor = (owner: string, field: string): string =>
  field === 'name' && !/user$/i.test(owner) ? `${owner}Name` : field;

/** Call it inside `withRandom`. An object is empty, since its fields are faked when asked for. */
export function fakeValue(wanted: GraphQLOutputType, field: string, args: JsonMap): unknown {
  const type = getNullableType(wanted);
  if (isListType(type)) {
    const caps = [args.first, args.last, args.limit].filter((one) => typeof one === 'number');
    const length = Math.min(faker.number.int({ min: 2, max: 4 }), ...caps);
    return Array.from({ length }, () => fakeValue(type.ofType, field, {}));
  }
  if (isEnumType(type)) return faker.helpers.arrayElement(type.getValues()).name;
  return isScalarType(type) ? fakeScalar(type, field) : {};
}
