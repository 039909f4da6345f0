import {
  type GraphQLCompositeType,
  GraphQLError,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
} from 'graphql/index.js';
import { isMap, type JsonMap, stringifyJson } from '../../config/json.js';
import { withRandom } from '../../fake/faker.js';
import { type Random, seededRandom } from '../../fake/random.js';
import { entryOf } from '../../http/field-path.js';
import { fakeValue, nameFor } from './fake-values.js';
import type { Field } from './fields.js';
import { cannotBe, fits, objectTypeOf, typesOf } from './fit.js';
import { forScalar } from './numbers.js';
import type { Run } from './run.js';

/** One object of an answer. */
export interface Item {
  run: Run;
  type: GraphQLObjectType;
  /** What a resolver gave for it. */
  values: JsonMap;
  /** The arguments that led to it, for the fields that would otherwise be faked. */
  echo: JsonMap;
  /** Each field draws from its own sequence, so that neither order nor timing changes its data. */
  seed: number;
  /** Its fields without resolvers that have been asked for, so that two aliases agree. */
  settled: Map<string, unknown>;
}

/** What the objects in one field's value get from above. */
interface Origin extends Pick<Item, 'run' | 'echo'> {
  random: Random;
}

/** Types that only wrap the object which the arguments are about. */
const WRAPPER = /(?:Payload|Result|Response|Connection|Edge)$/;

export const newItem = (
  type: GraphQLObjectType,
  values: JsonMap,
  { run, echo, random }: Origin,
): Item => ({ run, type, values, echo, seed: random(), settled: new Map() });

/** Gives fields their values in the form that the library takes, with an `Item` for each object. */
export class Items {
  constructor(
    readonly schema: GraphQLSchema,
    private readonly isSeeded: boolean,
  ) {}

  /** From what a resolver gave. */
  resolved(
    item: Item,
    field: Field,
    args: JsonMap,
    value: unknown,
    key = keyOf(field, args),
  ): unknown {
    return this.#shape(value, field.type, originOf(item, args, key));
  }

  /** The parent's value, or else an argument of that name, or else fake data. */
  unresolved(item: Item, field: Field, args: JsonMap, key = keyOf(field, args)): unknown {
    if (item.settled.has(key)) return item.settled.get(key);
    const origin = originOf(item, args, key);
    let value = entryOf(item.values, field.name);
    if (value === undefined) value = this.#echoed(item, field);
    if (value === undefined) {
      const name = nameFor(item.type.name, field.name);
      const paging = WRAPPER.test(item.type.name) ? origin.echo : args;
      value = withRandom(origin.random, this.isSeeded, () => fakeValue(field.type, name, paging));
    }
    const shaped = this.#shape(value, field.type, origin);
    item.settled.set(key, shaped);
    return shaped;
  }

  /** As `parent` shows it: with the plain fields that a client would be given, faked or not. */
  asParent(item: Item, isResolved: (field: Field) => boolean): JsonMap {
    const plain = Object.values(item.type.getFields())
      .filter((one) => one.args.length === 0 && isLeafType(getNamedType(one.type)))
      .filter((one) => !isResolved(one))
      .map((one) => [one.name, this.unresolved(item, one, {})]);
    return { ...Object.fromEntries(plain), ...item.values, __typename: item.type.name };
  }

  #echoed({ echo }: Item, { name, type }: Field): unknown {
    const value = entryOf(echo, name);
    return fits(value, type, this) ? value : undefined;
  }

  /** An error stands in the place of a value, and the library gives it its path. */
  #shape(value: unknown, wanted: GraphQLOutputType, origin: Origin): unknown {
    if (value === null || value instanceof Error) return value;
    const type = getNullableType(wanted);
    if (isLeafType(type)) return forScalar(value, type);
    if (!isListType(type)) {
      if (isMap(value)) return this.#itemOf(value, type, origin);
      return new GraphQLError(cannotBe(wanted, value, 'Give a map of its fields.'));
    }
    if (!Array.isArray(value)) return new GraphQLError(cannotBe(wanted, value, 'Give a list.'));
    // The entries of a list cannot all have one id.
    const inList = { ...origin, echo: { ...origin.echo, id: undefined } };
    return value.map((one) => this.#shape(one, type.ofType, inList));
  }

  #itemOf(values: JsonMap, wanted: GraphQLCompositeType, origin: Origin): Item | GraphQLError {
    const types = Object.keys(values).length === 0 ? typesOf(wanted, this.schema) : [];
    const type =
      types[Math.floor(origin.random() * types.length)] ?? objectTypeOf(values, wanted, this);
    return typeof type === 'string' ? new GraphQLError(type) : newItem(type, values, origin);
  }
}

const keyOf = ({ name }: Field, args: JsonMap): string =>
  Object.keys(args).length === 0 ? name : name + stringifyJson(args);

function originOf({ run, type, echo, seed }: Item, args: JsonMap, key: string): Origin {
  const inputs = Object.values(args).filter(isMap).flatMap(Object.entries);
  return {
    run,
    random: seededRandom(seed, key),
    echo: { ...(WRAPPER.test(type.name) && echo), ...Object.fromEntries(inputs), ...args },
  };
}
