import {
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLSchema,
  getNamedType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
} from 'graphql/index.js';
import type { Located, Place } from '../../config/place.js';
import type { ResolverConfig } from '../../config/schema/graphql.js';
import { compileFieldPath, isJsonPath, stepsOf } from '../../http/field-path.js';
import { onPaths } from '../../matching/body-conditions.js';
import type { Call } from '../../state/call.js';
import { compileTest, spotOf } from '../cues.js';
import type { Stage } from '../stage.js';
import { oneOf } from './fit.js';

export type Field = GraphQLField<unknown, unknown>;

export interface Compiling extends Stage {
  schema: GraphQLSchema;
}

type Filters = Pick<ResolverConfig, 'args' | 'when'>;

/** One entry of a field's list. */
export type Case<Compiled> = Compiled & { holds(call: Call): boolean };

/** The field that `Type.field` names, or why there is none. */
export function fieldNamed(key: string, schema: GraphQLSchema): Field | string {
  const types = Object.values(schema.getTypeMap())
    .filter((one) => isObjectType(one) || isInterfaceType(one))
    .filter((one) => !isIntrospectionType(one));
  const [, typeName, name = ''] = /^([^.]+)\.(.+)$/.exec(key) ?? [];
  if (typeName === undefined) {
    const owner = types.find((one) => one.getFields()[key]);
    const remedy = owner ? `Did you mean "${owner}.${key}"?` : 'Write one such as Query.user.';
    return `"${key}" is no Type.field. ${remedy}`;
  }
  const fields = types.find((one) => one.name === typeName)?.getFields();
  if (!fields) {
    return `the schema has no object type "${typeName}". ${oneOf(typeName, types.map(String))}`;
  }
  return fields[name] ?? `${typeName} has no field "${name}". ${oneOf(name, Object.keys(fields))}`;
}

/** Follows a filter's path for as long as it is plain names of arguments and input fields. */
function mistakeIn(path: string, field: Field): string | undefined {
  const plain = isJsonPath(path) ? (/^\$((?:\.\w+|\[\d+\])*)/.exec(path)?.[1] ?? '') : path;
  let known: readonly { name: string; type: GraphQLInputType }[] = field.args;
  let lack = `"${field.name}" has no argument`;
  for (const step of stepsOf(plain).filter((one) => !/^\d+$/.test(one))) {
    const found = known.find(({ name }) => name === step);
    if (!found) {
      const names = known.map(({ name }) => name);
      return `${lack} "${step}". ${oneOf(step, names)}`;
    }
    const type = getNamedType(found.type);
    if (!isInputObjectType(type)) break;
    [known, lack] = [Object.values(type.getFields()), `${type} has no field`];
  }
  return undefined;
}

async function compileFilters(
  { value: { args, when }, place }: Located<Filters>,
  field: Field,
  stage: Stage,
): Promise<(call: Call) => boolean> {
  const onArguments = await onPaths(args, spotOf(place.at('args'), stage), {
    kind: 'argument',
    compile: async (path) => mistakeIn(path, field) ?? compileFieldPath(path),
    rootOf: ({ context }) => context.args,
  });
  return compileTest({ when }, place, stage, onArguments);
}

/** Compiles the entries of one field, each with the test of whether it applies. */
export async function compileCases<Config extends Filters, Compiled>(
  { value: configs, place }: Located<Config[]>,
  field: Field,
  stage: Stage,
  compile: (config: Config, place: Place) => Promise<Compiled>,
): Promise<Case<Compiled>[]> {
  const hidden = configs.findIndex(({ args, when }) => !args && when === undefined) + 1;
  if (hidden > 0 && hidden < configs.length) {
    const remedy = 'Give that one "args" or "when". A list of values goes in "json".';
    place.at(hidden).warn(`the entry before this always answers. ${remedy}`);
  }
  const cases: Case<Compiled>[] = [];
  for (const [at, value] of configs.entries()) {
    const own = place.at(at);
    const holds = await compileFilters({ value, place: own }, field, stage);
    cases.push({ ...(await compile(value, own)), holds });
  }
  return cases;
}
