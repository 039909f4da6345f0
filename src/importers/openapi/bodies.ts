import { isUtf8 } from 'node:buffer';
import { asText, isMap, isStructure, type JsonMap, jsonIn } from '../../config/json.js';
import { toYaml } from '../../config/write-yaml.js';
import { fieldsOf, Untranslatable } from '../translation/part.js';
import type { Description } from './description.js';
import { type Example, essenceOf, isJson, isXml, type Media } from './media.js';
import { sampleOf, xmlSampleOf } from './sample.js';

export interface Body {
  type: string;
  /** The key of a response that makes the body. */
  kind: JsonMap;
}

const BINARY = 'application/octet-stream';

const isBinary = ({ type, format }: JsonMap): boolean => type === 'file' || format === 'binary';

/** A response cannot be labelled with a range of types. */
function concreteType(written: string, schema: JsonMap): string {
  const essence = essenceOf(written);
  if (!/^[\w.+*-]+\/[\w.+*-]+$/.test(essence)) return 'application/json';
  if (!essence.includes('*')) return written.replace(/[^\x20-\x7e]/g, '');
  if (essence.startsWith('text/')) return 'text/plain';
  if (isXml(essence)) return 'application/xml';
  return /^(?:\*|application)\//.test(essence) && !isBinary(schema) ? 'application/json' : BINARY;
}

/** Documents often hold JSON as text, which is not meant to be sent as one string. */
export function dataOf({ value }: Example, schema: JsonMap): unknown {
  const isFile = Buffer.isBuffer(value);
  if (!isFile && (typeof value !== 'string' || schema.type === 'string')) return value;
  const parsed = jsonIn(String(value));
  return isStructure(parsed) || (isFile && parsed !== undefined) ? parsed : String(value);
}

const csvCell = (value: unknown): string =>
  asText(value ?? '').replace(/^.*[",\r\n].*$/s, (text) => `"${text.replaceAll('"', '""')}"`);

function csvOf(value: unknown): string {
  const rows = [value].flat().map((row): JsonMap => (isMap(row) ? row : { value: row }));
  const names = [...new Set(rows.flatMap(Object.keys))];
  const lines = [names, ...rows.map((row) => names.map((name) => row[name]))];
  return lines.map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('');
}

const formOf = (value: unknown): string =>
  String(new URLSearchParams(Object.entries(value as JsonMap).map(([k, v]) => [k, asText(v)])));

const lines = (frame: (json: string) => string) => (value: unknown) =>
  [value]
    .flat()
    .map((one) => frame(asText(one)))
    .join('');

/** The types, other than JSON and XML, in which structured data can be written. */
const WRITERS: [RegExp, (value: unknown) => string][] = [
  [/[/+-]ya?ml$/, (value) => toYaml(value)],
  [/\/csv$/, csvOf],
  [/urlencoded$/, formOf],
  [/ndjson$|jsonl(?:ines)?$/, lines((json) => `${json}\n`)],
  [/event-stream$/, lines((json) => `data: ${json}\n\n`)],
];

function textOf(
  type: string,
  media: Media,
  example: unknown,
  { responseSchemas }: Description,
): string | undefined {
  if (example !== undefined && !isStructure(example)) return asText(example);
  const schema = responseSchemas.standalone(media.schema);
  if (isXml(type)) return xmlSampleOf(schema, example) as string | undefined;
  const value = example ?? sampleOf(schema) ?? '';
  if (!isStructure(value)) return asText(value);
  return WRITERS.find(([types]) => types.test(essenceOf(type)))?.[1](value);
}

/** From the example if there is one, and otherwise from the schema. */
export function bodyOf(media: Media, example: Example | undefined, description: Description): Body {
  const { references, responseSchemas } = description;
  // An example can be sent whatever state its schema is in.
  const schema = fieldsOf(example ? media.schema : references.follow(media.schema));
  const type = concreteType(media.type, schema);
  if (isJson(type)) {
    if (example) return { type, kind: { json: dataOf(example, schema) } };
    if (Object.keys(schema).length === 0) {
      return { type, kind: { json: {} } };
    }
    const fake = { schema: responseSchemas.standalone(media.schema), lenient: true };
    return { type, kind: { fake } };
  }
  const value = example?.value;
  if (Buffer.isBuffer(value)) {
    return {
      type,
      kind: isUtf8(value) ? { raw: String(value) } : { base64: value.toString('base64') },
    };
  }
  if (!example && (media.schema.value === undefined || isBinary(schema)))
    return { type, kind: { raw: '' } };
  const raw = textOf(type, media, value, description);
  if (raw !== undefined) return { type, kind: { raw } };
  const message = `structured data cannot be written as ${type}. Add an example that is text.`;
  throw new Untranslatable(media.schema.place, message);
}
