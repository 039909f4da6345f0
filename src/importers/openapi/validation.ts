import { isMap, type JsonMap } from '../../config/json.js';
import { child, fieldsOf } from '../translation/part.js';
import type { Description } from './description.js';
import { contentOf, essenceOf, isForm, isJson, type Media, typesUnder } from './media.js';
import type { Operation, Parameter } from './operations.js';
import type { Part } from './part.js';

type Translate = (part: Part) => unknown;

/** The specification says to ignore parameters for these. */
const RESERVED_HEADERS = /^(?:accept|content-type|authorization)$/i;

/** Whether the value arrives as one text that has a syntax of its own, such as `1,2,3`. */
function isPacked({ part, location, schema }: Parameter, description: Description): boolean {
  const { style = 'form', explode = style === 'form', collectionFormat, content } = fieldsOf(part);
  if (content || style === 'label' || style === 'matrix') return true;
  const types = [fieldsOf(description.references.follow(schema)).type].flat();
  if (!types.includes('array') && !types.includes('object')) return false;
  if (description.isSwagger) return collectionFormat !== 'multi';
  return location !== 'query' || (!explode && style !== 'deepObject');
}

/** Queries and forms are read with their brackets: `filter[state]` is a field of `filter`. */
function addField(holder: JsonMap, keys: string[], schema: unknown, isRequired: boolean): void {
  const [key = '', ...deeper] = keys;
  holder.properties ??= Object.create(null);
  const properties = holder.properties as JsonMap;
  if (isRequired) holder.required = [...new Set([holder.required ?? [], key].flat())];
  if (deeper.length === 0) properties[key] = schema;
  else if (deeper[0] === '') {
    properties[key] = isMap(schema) && schema.type !== 'array' ? { items: schema } : schema;
  } else {
    properties[key] = { ...(properties[key] as JsonMap) };
    addField(properties[key] as JsonMap, deeper, schema, isRequired);
  }
}

function objectOf(
  parameters: Parameter[],
  translate: Translate,
  description: Description,
): JsonMap {
  const whole: JsonMap = {};
  for (const parameter of parameters) {
    const { name, location, isRequired, part, schema } = parameter;
    const keys = name.replaceAll(']', '').split('[');
    const { type } = fieldsOf(description.references.follow(schema));
    if (isPacked(parameter, description)) {
      const message = 'a parameter that packs several values is checked only for its presence.';
      description.losses.note(part.place, message);
      addField(whole, keys, {}, isRequired);
    } else if (type === 'object' && location === 'query' && fieldsOf(part).style !== 'deepObject') {
      // Each of its fields is a parameter of its own.
      if (isRequired) whole.allOf = [whole.allOf ?? [], translate(schema)].flat();
      else description.losses.note(part.place, 'an optional object in the query is not checked.');
    } else addField(whole, keys, translate(schema), isRequired);
  }
  return whole;
}

export interface RequestBody {
  isRequired: boolean;
  content: Media[];
}

export function requestBodyOf(
  { part }: Operation,
  parameters: Parameter[],
  description: Description,
): RequestBody {
  const parameter = parameters.find(({ location }) => location === 'body');
  if (!parameter) {
    const body = description.references.follow(child(part, 'requestBody'));
    return { isRequired: fieldsOf(body).required === true, content: contentOf(body, description) };
  }
  const listed = typesUnder('consumes', part, description);
  const value = Object.fromEntries(
    (listed.length > 0 ? listed : ['application/json']).map((type) => [type, {}]),
  );
  const content = contentOf({ ...part, value: { content: value } }, description).map((media) => ({
    ...media,
    schema: parameter.schema,
  }));
  return { isRequired: parameter.isRequired, content };
}

function bodySchemaOf(
  { isRequired, content }: RequestBody,
  place: Part['place'],
  { references, requestSchemas, losses }: Description,
): JsonMap | undefined {
  const isReadable = ({ type }: Media): boolean => isJson(type) || isForm(type) || type === '*/*';
  const checked = content.find(isReadable);
  const target = ({ schema }: Media): unknown => references.follow(schema).value;
  const unchecked = content
    .filter((one) => !checked || !isReadable(one) || target(one) !== target(checked))
    .map(({ type }) => essenceOf(type));
  if (unchecked.length > 0)
    losses.note(place, `a request body in ${unchecked.join(' or ')} is not checked.`);
  if (!checked) return undefined;
  return {
    ...(!isRequired && { 'x-optional': true }),
    ...(unchecked.length > 0 && { 'x-unchecked-types': unchecked }),
    ...requestSchemas.standalone(checked.schema),
  };
}

/** The `validate` of an operation's mock. Empty if there is nothing to check. */
export function validationOf(
  operation: Operation,
  parameters: Parameter[],
  description: Description,
): JsonMap {
  const within = (place: string): Parameter[] => parameters.filter((one) => one.location === place);
  const schemaOf = (some: Parameter[]): JsonMap | undefined =>
    some.length > 0
      ? description.requestSchemas.assemble((translate) => objectOf(some, translate, description))
      : undefined;
  for (const { part } of within('cookie'))
    description.losses.note(part.place, 'a cookie parameter is not checked.');

  const inPath = within('path').flatMap((one) => {
    const name = operation.route.names.get(one.name);
    return name ? [{ ...one, name }] : [];
  });
  const form = schemaOf(within('formData'));
  const body = requestBodyOf(operation, parameters, description);
  const parts = {
    params: schemaOf(inPath),
    query: schemaOf(within('query')),
    headers: schemaOf(within('header').filter(({ name }) => !RESERVED_HEADERS.test(name))),
    body: form
      ? { ...(!form.required && { 'x-optional': true }), ...form }
      : bodySchemaOf(body, operation.part.place, description),
  };
  return Object.fromEntries(Object.entries(parts).filter(([, schema]) => schema));
}
