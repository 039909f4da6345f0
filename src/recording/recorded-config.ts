import {
  type Document,
  isSeq,
  isMap as isYamlMap,
  stringify,
  visit,
  type YAMLMap,
  YAMLSeq,
} from 'yaml';
import { formatAddress, parseAddress } from '../config/address.js';
import { escapeSettings } from '../config/expand-settings.js';
import { type JsonMap, stringifyJson } from '../config/json.js';
import { Place } from '../config/place.js';
import { Problems } from '../config/problems.js';
import { YAML_STYLE } from '../config/write-yaml.js';
import { canonicalPath } from '../matching/canonical-path.js';
import { compilePath } from '../matching/path-pattern.js';
import { parseEditable } from './editable-yaml.js';
import { digestOf, keyOf, type Take } from './take.js';

const FORMAT = 1;
const FORMAT_KEY = 'x-mockover-recording';
/** On a mock: the key of its request, and a digest of the mock as it was recorded. */
const MARK = 'x-recorded';

const NEW = `# Recorded by Mockover. Edit freely: recording again leaves a mock alone once you have changed it.
${FORMAT_KEY}: ${FORMAT}
`;

const NOWHERE = new Place({ name: '', folder: '' }, new Problems());

/** By way of YAML, so that a mock has the same mark when it is made and when it is read back. */
const markOf = (key: string, mock: JsonMap): string =>
  `${key}.${digestOf(stringifyJson(parseEditable(stringify(mock, YAML_STYLE)).toJS()))}`;

function hasComment(node: YAMLMap): boolean {
  let found = false;
  visit(node, {
    Node(_, { comment, commentBefore }) {
      found ||= Boolean(comment || commentBefore);
    },
  });
  return found;
}

function sameAddress(written: unknown, wanted: string): boolean {
  const address = parseAddress(String(written));
  return address !== undefined && formatAddress(address) === wanted;
}

/** A mock of the file. */
export interface Recorded {
  node: YAMLMap;
  value: JsonMap;
  /** Whether it is still all as it was recorded. */
  isUntouched: boolean;
}

/** The text of a recording's config. All that it does not change stays as the user wrote it. */
export class RecordedConfig {
  readonly #document: Document;
  readonly #isCrlf: boolean;
  readonly #indexes = new WeakMap<YAMLSeq, Map<string, YAMLMap>>();

  /** A failure completes the sentence "The file …". */
  constructor(text = '') {
    this.#isCrlf = text.includes('\r\n');
    this.#document = parseEditable(text.trim() ? text.replace(/\r\n/g, '\n') : NEW);
    const { errors, contents } = this.#document;
    if (errors[0]) throw new Error(`is not valid YAML at line ${errors[0].linePos?.[0].line}`);
    const mappings = isYamlMap(contents) ? (contents.get('mappings') ?? new YAMLSeq()) : undefined;
    if (!isSeq(mappings) || this.#document.has('mocks'))
      throw new Error('is no config with "mappings"');
    const format = Number(this.#document.get(FORMAT_KEY) ?? FORMAT);
    if (format !== FORMAT)
      throw new Error(`is a recording of the format ${format}, which needs a newer Mockover`);
  }

  otherUpstreamAt(mapping: Pick<Take, 'from' | 'to'>): string | undefined {
    const other = this.#mappingOf(mapping)
      ? undefined
      : this.#mappings().find((one) => sameAddress(one.get('from'), mapping.from));
    return other && String(other.get('to') ?? 'no upstream');
  }

  has(mapping: Pick<Take, 'from' | 'to'>, key: string): boolean {
    return this.#nodeAt(mapping, key) !== undefined;
  }

  find(mapping: Pick<Take, 'from' | 'to'>, key: string): Recorded | undefined {
    const node = this.#nodeAt(mapping, key);
    if (!node) return undefined;
    const { [MARK]: mark, ...value } = node.toJS(this.#document) as JsonMap;
    const response = node.get('response');
    const isUntouched = mark === markOf(key, value) && isYamlMap(response) && !hasComment(response);
    return { node, value, isUntouched };
  }

  ids(mapping: Pick<Take, 'from' | 'to'>): Set<string> {
    const mocks = this.#mappingOf(mapping)?.get('mocks');
    return new Set(
      (isSeq(mocks) ? mocks.items : []).flatMap((one) =>
        isYamlMap(one) ? String(one.get('id')) : [],
      ),
    );
  }

  add(take: Take, id: string, response: JsonMap): void {
    const [mocks, key] = [this.#mocksFor(take), take.key];
    const node = this.#nodeOf({
      id,
      ...(this.#isCovered(mocks, take) && { priority: -1 }),
      ...take.matching,
      response,
    });
    node.spaceBefore = mocks.items.length > 0;
    if (take.redacted.length > 0)
      node.commentBefore = ` Redacted: ${take.redacted.join(', ').replace(/\p{C}/gu, ' ')}`;
    this.#indexOf(mocks).set(key, node);
    mocks.add(node);
    this.#mark(node, key);
  }

  /** Says whether that has changed anything. */
  update({ node }: Recorded, key: string, response: JsonMap): boolean {
    const before = node.get(MARK);
    node.set('response', this.#nodeOf({ response }).get('response'));
    this.#mark(node, key);
    return node.get(MARK) !== before;
  }

  toString(): string {
    if (!this.#document.has(FORMAT_KEY)) this.#document.set(FORMAT_KEY, FORMAT);
    const text = this.#document.toString({ lineWidth: 0, flowCollectionPadding: false });
    return this.#isCrlf ? text.replaceAll('\n', '\r\n') : text;
  }

  /** Whether the user has written or widened a mock for this path, which must go on winning. */
  #isCovered(mocks: YAMLSeq, { path, matching }: Take): boolean {
    const canonical = canonicalPath(path) ?? '';
    return mocks.items.some((node) => {
      const own =
        isYamlMap(node) &&
        (node.has(MARK) && !/[{*]|\/:/.test(String(node.get('path'))) ? undefined : node);
      if (!own || own.get('priority') !== undefined) return false;
      if (own.has('path-regex')) return true;
      const isMarked = own.has(MARK) && own.get('path') === matching.path;
      return (
        !isMarked && compilePath(String(own.get('path')), NOWHERE)?.match(canonical) !== undefined
      );
    });
  }

  #nodeAt(mapping: Pick<Take, 'from' | 'to'>, key: string): YAMLMap | undefined {
    const mocks = this.#mappingOf(mapping)?.get('mocks');
    return isSeq(mocks) ? this.#indexOf(mocks).get(key) : undefined;
  }

  #nodeOf(value: JsonMap): YAMLMap {
    return this.#document.createNode(escapeSettings(value), {
      aliasDuplicateObjects: false,
    }) as YAMLMap;
  }

  #mark(node: YAMLMap, key: string): void {
    const { [MARK]: _, ...value } = node.toJS(this.#document) as JsonMap;
    node.set(MARK, markOf(key, value));
  }

  /** A mock that was written by hand counts for the request that it names. */
  #indexOf(mocks: YAMLSeq): Map<string, YAMLMap> {
    const keyIn = (node: YAMLMap): string =>
      String(node.get(MARK) ?? keyOf(node.toJS(this.#document))).split('.')[0] as string;
    const index =
      this.#indexes.get(mocks) ??
      new Map(mocks.items.filter((one) => isYamlMap(one)).map((node) => [keyIn(node), node]));
    this.#indexes.set(mocks, index);
    return index;
  }

  #mappings(): YAMLMap[] {
    const mappings = this.#document.get('mappings');
    return (isSeq(mappings) ? mappings.items : []).filter((one) => isYamlMap(one));
  }

  /** By its upstream, or by where it listens if `to` has become a variable or is gone. */
  #mappingOf({ from, to }: Pick<Take, 'from' | 'to'>): YAMLMap | undefined {
    const isOpen = (one: YAMLMap): boolean =>
      !one.has('to') || String(one.get('to')).includes('${');
    return (
      this.#mappings().find((one) => sameAddress(one.get('to'), to)) ??
      this.#mappings().find((one) => isOpen(one) && sameAddress(one.get('from'), from))
    );
  }

  #mocksFor({ from, to }: Take): YAMLSeq {
    const listIn = (holder: Pick<YAMLMap, 'get' | 'set'>, key: string): YAMLSeq => {
      if (!isSeq(holder.get(key))) holder.set(key, new YAMLSeq());
      return Object.assign(holder.get(key) as YAMLSeq, { flow: false });
    };
    if (!this.#mappingOf({ from, to }))
      listIn(this.#document.contents as YAMLMap, 'mappings').add(this.#nodeOf({ from, to }));
    return listIn(this.#mappingOf({ from, to }) as YAMLMap, 'mocks');
  }
}
