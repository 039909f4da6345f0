import { type Document, parseDocument, type ScalarTag, visit } from 'yaml';
import { isNumeric } from '../config/json.js';
import { YAML_STYLE } from '../config/write-yaml.js';

/** A number as the user has spelt it, since in a header or a filter `007` is not `7`. */
class Spelt {
  constructor(
    readonly source: string,
    readonly value: unknown,
  ) {}

  toJSON(): unknown {
    return this.value;
  }

  toString(): string {
    return this.source;
  }
}

const spelt = {
  ...YAML_STYLE.customTags[0],
  identify: (value: unknown): boolean => value instanceof Spelt,
} as ScalarTag;

const OPTIONS = {
  ...YAML_STYLE,
  customTags: [...YAML_STYLE.customTags, spelt],
  merge: true,
  intAsBigInt: true,
};

/** Parses YAML so that writing it again keeps its comments and the spelling of its numbers. */
export function parseEditable(text: string): Document {
  const document = parseDocument(text, OPTIONS);
  visit(document, {
    Scalar(_, node) {
      const { value, source } = node;
      if (source && isNumeric(value) && source !== String(value))
        node.value = new Spelt(source, value);
    },
  });
  return document;
}
