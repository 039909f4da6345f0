import { type JsonMap, jsonIn, stringifyJson } from '../../config/json.js';
import { call, literal } from '../translation/handlebars.js';
import { child, itemsOf, type Part, textOf } from '../translation/part.js';

export interface Bucket {
  id: string;
  name: string;
  /** Its name in our state. */
  key: string;
  content: Part;
  text: string;
}

function bucketOf(part: Part): Omit<Bucket, 'key'> {
  const content = child(part, 'value');
  const [id = '', name = ''] = ['id', 'name'].map((key) => textOf(child(part, key)));
  return { id, name, content, text: textOf(content) ?? stringifyJson(content.value ?? null) };
}

/** What a bucket without a template holds. */
export function constantIn({ text }: Bucket): unknown {
  const parsed = jsonIn(text);
  return parsed === undefined ? text : parsed;
}

/** An environment's data buckets, and the names that it has in the state. */
export class Buckets {
  readonly all: Bucket[] = [];

  /** All mappings share one state, so a further environment needs a `namespace`. */
  constructor(
    data: Part,
    readonly namespace: string,
  ) {
    const taken = new Set<string>();
    for (const [at, one] of itemsOf(data).map(bucketOf).entries()) {
      const plain = one.name.replace(/[^\p{L}\p{M}\d _-]|^_+/gu, '').trim() || 'bucket';
      const key = taken.has(plain) ? `${plain}.${at + 1}` : plain;
      taken.add(key);
      this.all.push({ ...one, key: namespace + key });
    }
  }

  /** By its id or its name, or else by a part of its name. */
  find(wanted: string): Bucket | undefined {
    const lower = wanted.toLowerCase();
    return (
      this.all.find(({ id, name }) => id === wanted || name.toLowerCase() === lower) ??
      this.all.find(({ name }) => lower !== '' && name.toLowerCase().includes(lower))
    );
  }

  /** The key for a name or an id that only a request tells, as an expression. */
  computedKey(expression: string): string {
    const keys: JsonMap = Object.fromEntries(
      this.all
        .toReversed()
        .flatMap(({ id, name, key }) => [id, name].map((one) => [one.toLowerCase(), key])),
    );
    return call('lookup', [literal(keys), call('lowercase', [expression])]);
  }

  /** A variable and a bucket may have the same name. */
  get variablePrefix(): string {
    return `${this.namespace}var:`;
  }
}
