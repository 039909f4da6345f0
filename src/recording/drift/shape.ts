import { isMap, jsonTypeOf } from '../../config/json.js';

/** What all the values at one spot have been like. The entries of a list share one spot. */
interface Shape {
  types: Set<string>;
  fields: Map<string, Shape>;
  entries?: Shape;
}

export interface Difference {
  kind: 'status' | 'content-type' | 'only-in-mock' | 'only-in-real' | 'type';
  /** A path such as `items[].price`. Empty for the whole. */
  field: string;
  mock?: string | undefined;
  real?: string | undefined;
}

/** A key like this is a value, as in a map of users by their ids. */
const ID_LIKE = /^(?:\d+|[\da-f]{8}-[\da-f-]{27}|[\da-f]{24,}|\d{4}-\d\d(?:-\d\d.*)?)$/i;
const ANY_KEY = '*';

const blank = (): Shape => ({ types: new Set(), fields: new Map() });

/** `null` says nothing about a type, so it leaves the shape as it is. */
function learn(shape: Shape, value: unknown): Shape {
  if (value === null) return shape;
  shape.types.add(jsonTypeOf(value));
  for (const entry of Array.isArray(value) ? value : [])
    shape.entries = learn(shape.entries ?? blank(), entry);
  for (const [key, field] of isMap(value) ? Object.entries(value) : []) {
    const name = ID_LIKE.test(key) ? ANY_KEY : key;
    shape.fields.set(name, learn(shape.fields.get(name) ?? blank(), field));
  }
  return shape;
}

const named = (shape: Shape | undefined): string | undefined =>
  shape && ([...shape.types].join(' or ') || 'null');

function* compare(mock: Shape, real: Shape, field: string): Generator<Difference> {
  if (mock.types.size === 0 || real.types.size === 0) return;
  if ([...real.types].some((type) => !mock.types.has(type))) {
    yield { kind: 'type', field, mock: named(mock), real: named(real) };
    return;
  }
  if (mock.entries && real.entries) yield* compare(mock.entries, real.entries, `${field}[]`);
  if (!mock.types.has('object') || !real.types.has('object')) return;
  for (const name of new Set([...mock.fields.keys(), ...real.fields.keys()])) {
    const [ours, theirs, below] = [
      mock.fields.get(name),
      real.fields.get(name),
      field ? `${field}.${name}` : name,
    ];
    if (ours && theirs) yield* compare(ours, theirs, below);
    else if (name !== ANY_KEY)
      yield {
        kind: ours ? 'only-in-mock' : 'only-in-real',
        field: below,
        mock: named(ours),
        real: named(theirs),
      };
  }
}

/** How two JSON values differ in their fields and types, whatever their values. */
export const differencesOf = (mock: unknown, real: unknown): Difference[] => [
  ...compare(learn(blank(), mock), learn(blank(), real), ''),
];
