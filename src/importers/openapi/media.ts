import { readFileSync } from 'node:fs';
import { isMap } from '../../config/json.js';
import { whyUnreadable } from '../../config/read-file.js';
import { child, entriesOf, fieldsOf, itemsOf } from '../translation/part.js';
import type { Description } from './description.js';
import { fileOf } from './files.js';
import { examplesIn } from './keywords.js';
import type { Part } from './part.js';
import { isReference } from './references.js';

export interface Example {
  name?: string;
  /** A `Buffer` for one that is kept in a file. */
  value: unknown;
}

/** A body in one media type. */
export interface Media {
  type: string;
  schema: Part;
  /** Read on demand, since a `$ref` among them may be broken. */
  examples(): Example[];
}

export const essenceOf = (type: string): string => type.replace(/;.*/, '').trim().toLowerCase();
export const isJson = (type: string): boolean => /[/+]json$/.test(essenceOf(type));
export const isXml = (type: string): boolean => /[/+]xml$/.test(essenceOf(type));
export const isForm = (type: string): boolean => /urlencoded$|form-data$/.test(essenceOf(type));
const isAny = (type: string): boolean => /^(?:\*|application)\/\*$/.test(essenceOf(type));

function externalExample(address: Part, { files, losses }: Description): Buffer | undefined {
  const url = fileOf(String(address.value), address.base);
  const path = url && files.pathOf(url, address);
  try {
    if (path) return readFileSync(path);
    losses.note(address.place, 'an example at a URL is left out. Save it, and name the file.');
  } catch (error) {
    losses.note(
      address.place,
      `the example ${address.value} is left out: ${whyUnreadable(error)}.`,
    );
  }
  return undefined;
}

/** The `examples` and `example` of a media type, a parameter or a header; or else its schema's. */
export function examplesOf(holder: Part, schema: Part, description: Description): Example[] {
  const { references } = description;
  const named = entriesOf(child(holder, 'examples')).flatMap(([name, written]) => {
    const one = references.follow(written);
    const { value, dataValue, externalValue } = fieldsOf(one);
    if (externalValue !== undefined && value === undefined) {
      const bytes = externalExample(child(one, 'externalValue'), description);
      return bytes ? [{ name, value: bytes }] : [];
    }
    if (value !== undefined || dataValue !== undefined)
      return [{ name, value: value === undefined ? dataValue : value }];
    description.losses.note(one.place, 'an example without "value" is left out.');
    return [];
  });
  if (named.length > 0) return named;
  const inherited = isReference(schema) ? [references.follow(schema)] : [];
  const found = [holder, schema, ...inherited].flatMap((one) => examplesIn(fieldsOf(one)));
  return found.slice(0, 1).map((value) => ({ value }));
}

/** JSON comes first. */
function inOrder(all: Media[]): Media[] {
  const rank = ({ type }: Media): number =>
    [essenceOf(type) === 'application/json', isJson(type), isAny(type), true].indexOf(true);
  return all.toSorted((a, b) => rank(a) - rank(b));
}

/** The `content` of a response or a request body. */
export function contentOf(holder: Part, description: Description): Media[] {
  const all = entriesOf(child(holder, 'content')).map(([type, written]) => {
    const media = description.references.follow(written);
    const schema = child(media, 'schema');
    return { type, schema, examples: () => examplesOf(media, schema, description) };
  });
  return inOrder(all);
}

/** What Swagger 2.0 lists under `produces` or `consumes`, for the operation or for all. */
export function typesUnder(key: string, operation: Part, { root }: Description): string[] {
  const holder = key in fieldsOf(operation) ? operation : root;
  return itemsOf(child(holder, key)).map(({ value }) => String(value));
}

/** A Swagger 2.0 response has one schema for all types, and an example for each. */
export function swaggerContentOf(
  response: Part,
  operation: Part,
  description: Description,
): Media[] {
  const schema = child(response, 'schema');
  const { examples } = fieldsOf(response);
  const given = Object.entries(isMap(examples) ? examples : {});
  const produced = typesUnder('produces', operation, description);
  const described = schema.value === undefined ? [] : produced.length > 0 ? produced : ['*/*'];
  const typed = given.map(([type]) => type).filter((type) => type.includes('/'));
  const named = given
    .filter(([key]) => !key.includes('/'))
    .map(([name, value]) => ({ name, value }));
  const types = [...described, ...typed, ...(named.length > 0 ? ['application/json'] : [])];
  const all = [...new Map(types.map((type) => [essenceOf(type), type])).values()].map((type) => ({
    type,
    schema,
    examples(): Example[] {
      const own = given.find(([key]) => essenceOf(key) === essenceOf(type));
      if (own) return [{ value: own[1] }];
      return named.length > 0 ? named : examplesOf(schema, schema, description).slice(0, 1);
    },
  }));
  return inOrder(all);
}
