import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AnySchemaObject, Options, ValidateFunction } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { isMap, type JsonMap, stringifyJson, withPlainNumbers } from '../../config/json.js';
import { userRegExp } from '../../config/pattern.js';
import type { Located, Place } from '../../config/place.js';
import { readNamedData } from '../../config/read-file.js';
import { messageOf } from '../../config/user-error.js';

const HOLDS_DATA = new Set(['const', 'enum', 'default', 'example', 'examples']);
const HOLDS_NAMES = new Set(['properties', 'patternProperties', 'definitions', '$defs']);

/** Respells what draft 4 and OpenAPI 3.0 write differently. */
function modern(schema: unknown, holdsNames = false): unknown {
  if (Array.isArray(schema)) return schema.map((one) => modern(one));
  if (!isMap(schema)) return schema;
  const entries = Object.entries(schema).map(([key, one]) => [
    key,
    !holdsNames && HOLDS_DATA.has(key) ? one : modern(one, !holdsNames && HOLDS_NAMES.has(key)),
  ]);
  if (holdsNames) return Object.fromEntries(entries);
  const { nullable, id, $schema, ...rest }: JsonMap = Object.fromEntries(entries);
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (rest[flag] === true) [rest[flag], rest[bound]] = [rest[bound], undefined];
    else if (rest[flag] === false) rest[flag] = undefined;
  }
  if (nullable !== true) return rest;
  return rest.type && !rest.enum ? { ...rest, nullable } : { if: { type: 'null' }, else: rest };
}

/** `code` is only for validators that are written to a file. */
const regExp = Object.assign((source: string, flags: string) => userRegExp(source, flags), {
  code: 'new RegExp',
});

const NOTES = ['example', 'discriminator', 'xml', 'externalDocs'];

function validatorFor({ value, place }: Located<JsonMap>, options: Options): Ajv2019 {
  const warn = (message: unknown): void => {
    const [, kind, name] = /unknown (keyword|format):? "(.*?)"/.exec(String(message)) ?? [];
    if (kind && !name?.startsWith('x-'))
      place.warn(`the schema's ${kind} "${name}" is unknown, so it checks nothing.`);
  };
  const Draft =
    /2020-12/.test(String(value.$schema)) || stringifyJson(value).includes('"prefixItems"')
      ? Ajv2020
      : Ajv2019;
  const ajv = new Draft({
    ...options,
    allErrors: true,
    verbose: true,
    meta: false,
    validateSchema: false,
    ownProperties: true,
    unicodeRegExp: false,
    code: { regExp },
    multipleOfPrecision: 9,
    strict: false,
    strictSchema: 'log',
    keywords: NOTES,
    logger: { log: warn, warn, error: warn },
  });
  return formats.default(ajv, { keywords: false });
}

function readSchema(
  file: string,
  place: Place,
  watched: Set<string>,
): Located<JsonMap> | undefined {
  const document = readNamedData(file, place, watched);
  if (!document || isMap(document.value)) return document as Located<JsonMap> | undefined;
  document.place.error('a JSON Schema is a map, such as {type: object}. Write one.');
  return undefined;
}

export interface SchemaSetting {
  place: Place;
  watched: Set<string>;
  /** Whether the values are all text, so that "7" will do as an integer. */
  isText: boolean;
  adjust?(schema: JsonMap): JsonMap;
}

/** Compiles a schema, written out or in a file, or reports its mistake. */
export async function compileSchema(
  written: string | JsonMap,
  setting: SchemaSetting,
): Promise<ValidateFunction | undefined> {
  const { place, watched, isText, adjust = (schema) => schema } = setting;
  const [name = '', fragment] = typeof written === 'string' ? written.split('#') : ['inline'];
  const file = place.resolve(name);
  const source =
    typeof written === 'string' ? readSchema(file, place, watched) : { value: written, place };
  if (!source) return undefined;

  const prepared = (schema: JsonMap): JsonMap =>
    adjust(modern(withPlainNumbers(schema)) as JsonMap);
  const loadSchema = async (uri: string): Promise<AnySchemaObject> => {
    if (!uri.startsWith('file:'))
      throw new Error(`${uri} is not fetched. Save it, and refer to the file`);
    const { $id, ...other } =
      readSchema(place.resolve(fileURLToPath(uri)), source.place, watched)?.value ?? {};
    return prepared(other);
  };
  const $id = pathToFileURL(file).href;
  const root = fragment ? { $ref: `${$id}#${fragment}` } : { ...prepared(source.value), $id };
  try {
    const ajv = validatorFor(source, { loadSchema, coerceTypes: isText && 'array' });
    return await ajv.compileAsync(root);
  } catch (error) {
    const reason = messageOf(error)
      .replace(/ from id .*| file:\S*\//g, ' ')
      .trim();
    source.place.error(`this is no valid JSON Schema: ${reason}.`);
    return undefined;
  }
}
