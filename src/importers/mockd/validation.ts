import { isMap, type JsonMap } from '../../config/json.js';
import { child, entriesOf, isGiven, type Part } from '../translation/part.js';
import {
  amountAt,
  compact,
  isOn,
  listOrNothing,
  mapOrNothing,
  numberAt,
  pathsAt,
  type Reading,
  textAt,
  textsAt,
  wordAt,
} from './reading.js';

const BOUNDS = {
  minLength: 'minLength',
  maxLength: 'maxLength',
  min: 'minimum',
  max: 'maximum',
  exclusiveMin: 'exclusiveMinimum',
  exclusiveMax: 'exclusiveMaximum',
  minItems: 'minItems',
  maxItems: 'maxItems',
};
const RULES = [
  'type',
  'required',
  'nullable',
  'pattern',
  'format',
  'uniqueItems',
  'items',
  'enum',
  'properties',
  'message',
];
const BODY_KEYS = ['required', 'fields', 'schema', 'schemaRef'];
const FORMATS = new Map([
  ['datetime', 'date-time'],
  ['url', 'uri'],
]);

/** A field, with the validator that is written for it and the fields inside it. */
interface Field {
  rules?: Part;
  isRequired?: boolean;
  inner: Map<string, Field>;
}

function fieldAt(root: Field, steps: string[]): Field {
  let field = root;
  for (const step of steps) {
    if (!field.inner.has(step)) field.inner.set(step, { inner: new Map() });
    field = field.inner.get(step) as Field;
  }
  return field;
}

function addFields(root: Field, fields: Part, stepsOf: (name: string) => string[]): void {
  for (const [name, rules] of entriesOf(fields)) {
    const field = fieldAt(root, stepsOf(name));
    Object.assign(field, { rules, isRequired: isOn(rules, 'required') });
    addFields(field, child(rules, 'properties'), stepsOf);
  }
}

const dotted = (name: string): string[] => name.split('.');

/** A parent that is only named on the way to a required field is required too. */
const isNeeded = ({ rules, isRequired, inner }: Field): boolean =>
  isRequired || (!rules && [...inner.values()].some(isNeeded));

function membersOf({ inner }: Field, reading: Reading): JsonMap | undefined {
  const fields = [...inner];
  return mapOrNothing({
    required: listOrNothing(fields.filter(([, one]) => isNeeded(one)).map(([name]) => name)),
    properties: mapOrNothing(
      Object.fromEntries(fields.map(([name, one]) => [name, schemaOf(one, reading)])),
    ),
  });
}

function keywordsOf(rules: Part, reading: Reading): JsonMap {
  reading.losses.noteOthers(rules, [...RULES, ...Object.keys(BOUNDS)]);
  const format = wordAt(rules, 'format');
  const items: Field = { rules: child(rules, 'items'), inner: new Map() };
  addFields(items, child(child(rules, 'items'), 'properties'), dotted);
  return compact({
    type: wordAt(rules, 'type'),
    nullable: isOn(rules, 'nullable') || undefined,
    format: format && (FORMATS.get(format) ?? format),
    pattern: textAt(rules, 'pattern'),
    enum: child(rules, 'enum').value ?? undefined,
    ...Object.fromEntries(
      Object.entries(BOUNDS).map(([key, ours]) => [ours, numberAt(rules, key)]),
    ),
    uniqueItems: isOn(rules, 'uniqueItems') || undefined,
    items: isGiven(child(rules, 'items')) ? schemaOf(items, reading) : undefined,
    'x-message': textAt(rules, 'message'),
  });
}

const both = (schemas: unknown[]): unknown => {
  const given = schemas.filter((one) => one !== undefined);
  return given.length > 1 ? { allOf: given } : given[0];
};

/** After a dot comes a field of an object, or of each entry of a list. Without a type, either. */
function schemaOf(field: Field, reading: Reading): JsonMap | undefined {
  const own = field.rules ? keywordsOf(field.rules, reading) : {};
  const members = membersOf(field, reading);
  return mapOrNothing({
    ...own,
    ...(own.type !== 'array' && members),
    items: both([own.items, own.type === 'object' ? undefined : members]),
  });
}

function bodySchema(part: Part, reading: Reading): unknown {
  const root: Field = { inner: new Map() };
  addFields(root, child(part, 'fields'), dotted);
  for (const name of textsAt(part, 'required')) fieldAt(root, dotted(name)).isRequired = true;
  const members = membersOf(root, reading);
  const { value: inline } = child(part, 'schema');
  const [file] = pathsAt(part, 'schemaRef', reading);
  if (!members && !isMap(inline)) return file;
  return both([
    members && { type: 'object', ...members },
    isMap(inline) ? inline : undefined,
    file && { $ref: file },
  ]);
}

function flatSchema(part: Part, key: string, reading: Reading): JsonMap | undefined {
  const root: Field = { inner: new Map() };
  addFields(root, child(part, key), (name) => [name]);
  return membersOf(root, reading);
}

function checksOf(part: Part, more: string[], reading: Reading): JsonMap {
  const own = ['mode', 'failStatus', 'pathParams', 'queryParams', 'headers'];
  reading.losses.noteOthers(part, [...BODY_KEYS, ...own, ...more]);
  const [mode, code] = [wordAt(part, 'mode'), amountAt(part, 'failStatus')];
  return {
    mode: mode === 'strict' ? undefined : mode,
    code: code === 400 ? undefined : code,
    params: flatSchema(part, 'pathParams', reading),
    query: flatSchema(part, 'queryParams', reading),
    headers: flatSchema(part, 'headers', reading),
    body: bodySchema(part, reading),
  };
}

export const mockValidation = (part: Part, reading: Reading): JsonMap | undefined =>
  mapOrNothing(checksOf(part, [], reading));

export function tableValidation(part: Part, reading: Reading): JsonMap | undefined {
  const forAction = (key: string): unknown => {
    reading.losses.noteOthers(child(part, key), BODY_KEYS);
    return bodySchema(child(part, key), reading);
  };
  return mapOrNothing({
    ...checksOf(part, ['auto', 'onCreate', 'onUpdate'], reading),
    create: forAction('onCreate'),
    update: forAction('onUpdate'),
    infer: isOn(part, 'auto') || undefined,
  });
}
