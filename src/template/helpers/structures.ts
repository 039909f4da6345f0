import { isMap, isStructure, jsonIn, stringifyJson } from '../../config/json.js';
import { entryOf } from '../../http/field-path.js';
import { printed, Spelled } from '../languages/language.js';
import { COMPUTED, type Helper, helper, type Prepare } from './helper.js';
import { orDefault } from './request.js';
import { prepareSelect } from './select.js';

/** Text that holds a JSON list or map is read as one. */
function structureIn(value: unknown): unknown {
  const parsed = typeof value === 'string' ? jsonIn(value) : undefined;
  return isStructure(parsed) ? parsed : value;
}

const byPath: Prepare = async ([, known]) => {
  const select = await prepareSelect(known);
  return ([data, path, fallback]) => orDefault(select(structureIn(data), path), fallback);
};

const byJmesPath: Prepare = async ([, known]) => {
  const { default: jmespath } = await import('jmespath');
  if (known !== COMPUTED)
    (jmespath as unknown as { compile(text: string): void }).compile(printed(known));
  return ([data, path, fallback]) => {
    const found: unknown = jmespath.search(structureIn(data) ?? null, printed(path)) ?? undefined;
    // The library also finds what an object inherits.
    return orDefault(typeof found === 'function' ? undefined : found, fallback);
  };
};

const asJson = (value: unknown, indent?: number): Spelled => {
  const text = stringifyJson(value, indent);
  return new Spelled(text, text);
};

const SAMPLE_TOKEN = "'eyJhbGciOiJub25lIn0.eyJzdWIiOiI3In0.'";

const tokenPart = (name: string, index: number, field: string): Helper =>
  helper(
    `jwt${name} token field?`,
    `The ${name.toLowerCase()} of a JSON Web Token, with or without "Bearer". It is not verified.`,
    `{{jwt${name} ${SAMPLE_TOKEN} '${field}'}}`,
    ([token, key]) => {
      const parts = printed(token)
        .replace(/^Bearer\s+/i, '')
        .split('.');
      const claims = jsonIn(Buffer.from(parts[index] ?? '', 'base64url').toString());
      return key === undefined ? claims : entryOf(claims, printed(key));
    },
  );

export const structures: Helper[] = [
  helper('object …=', 'A map.', "{{object id=1 name='tea'}}", (_, __, options) => options),
  helper(
    'objectMerge maps…',
    'One map. Later fields win.',
    "{{objectMerge (body 'items.0') (object price=0)}}",
    (maps) => Object.fromEntries(maps.filter(isMap).flatMap(Object.entries)),
  ),
  helper('lookup value key', 'One entry.', "{{lookup (array 'a' 'b') 1}}", ([value, key]) =>
    entryOf(value, printed(key)),
  ),
  {
    usage: 'jsonPath data path default?',
    also: ['objectPath'],
    about: 'The value at a dot path or a JSONPath. A path that can find several gives a list.',
    example: "{{jsonPath (bodyRaw) '$.items[?(@.price > 2)].name'}}",
    prepare: byPath,
  },
  {
    usage: 'jmesPath data path default?',
    about: 'The result of a JMESPath query.',
    example: "{{jmesPath (bodyRaw) 'sum(items[].price)'}}",
    prepare: byJmesPath,
  },
  helper('jsonParse text', 'The value of a JSON text.', "{{len (jsonParse '[1, 2]')}}", ([text]) =>
    typeof text === 'string' ? jsonIn(text) : text,
  ),
  helper(
    'stringify value quote=',
    'As JSON, indented by two. With `quote=false`, text stays as it is.',
    "{{stringify 'tea'}} {{stringify 'tea' quote=false}}",
    ([value], _, { quote }) =>
      quote === false && (typeof value === 'string' || value === undefined)
        ? value
        : asJson(value, 2),
  ),
  {
    usage: 'json value path?',
    about: 'The value, or the field at a path, as JSON on one line.',
    example: "{{json (bodyRaw) 'items.0'}}",
    async prepare([, known]) {
      const select = await prepareSelect(known);
      return ([value, path]) => asJson(path === undefined ? value : select(value, path));
    },
  },
  tokenPart('Header', 0, 'alg'),
  tokenPart('Payload', 1, 'sub'),
];
