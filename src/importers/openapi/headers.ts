import { asText, isMap } from '../../config/json.js';
import { child, entriesOf, fieldsOf } from '../translation/part.js';
import type { Description } from './description.js';
import { examplesOf } from './media.js';
import type { Part } from './part.js';
import { sampleOf } from './sample.js';

/** They describe the bytes or the connection, so a made-up value would break the answer. */
const OURS =
  /^(?:content-(?:type|length|encoding)|transfer-encoding|connection|keep-alive|upgrade|trailer|access-control-.*)$/i;

/** The `simple` style, in which headers and path parameters are written. */
export const simpleText = (value: unknown): string =>
  (isMap(value) ? Object.entries(value).flat() : [value].flat()).map(asText).join(',');

/** What the document itself offers as a value of a parameter or a header. */
export function statedValue(holder: Part, schema: Part, description: Description): unknown {
  const [example] = examplesOf(holder, schema, description);
  if (example) return Buffer.isBuffer(example.value) ? String(example.value) : example.value;
  const {
    default: usual,
    const: only,
    enum: listed,
  } = fieldsOf(description.references.follow(schema));
  return usual ?? only ?? (Array.isArray(listed) ? listed[0] : undefined);
}

function textOf(written: Part, description: Description): string {
  const header = description.references.follow(written);
  const [[, media] = []] = entriesOf(child(header, 'content'));
  const holder = media ?? header;
  const schema = description.isSwagger ? header : child(holder, 'schema');
  const value =
    statedValue(holder, schema, description) ??
    sampleOf(description.responseSchemas.standalone(schema)) ??
    'string';
  return (media ? asText(value) : simpleText(value)).replace(/[^\x20-\x7e\x80-\uffff]+/g, ' ');
}

export function headersOf(response: Part, description: Description): Record<string, string> {
  const { losses } = description;
  const entries = entriesOf(child(response, 'headers')).flatMap(([name, header]) => {
    if (OURS.test(name)) return [];
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
      losses.note(header.place, `"${name}" is no name for a header, so it is left out.`);
      return [];
    }
    const read = (): string[][] => [[name, textOf(header, description)]];
    return losses.attempt(read, 'The header is left out.', () => []);
  });
  return Object.fromEntries(entries);
}
