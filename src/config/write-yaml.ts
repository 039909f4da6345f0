import { type CreateNodeOptions, stringify } from 'yaml';
import { LongDecimal } from './json.js';

/** A number that a double would change keeps its digits. */
const longDecimal = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  test: /^$/,
  identify: (value: unknown): boolean => value instanceof LongDecimal,
  resolve: Number,
  stringify: ({ value }: { value?: unknown }): string => String(value),
};

export const YAML_STYLE = {
  lineWidth: 0,
  // Text with CRLF needs quotes, and is harder to read when it is folded as well.
  doubleQuotedMinMultiLineLength: Infinity,
  aliasDuplicateObjects: false,
  customTags: [longDecimal],
};

export const toYaml = (value: unknown, options: CreateNodeOptions = {}): string =>
  stringify(value, { ...YAML_STYLE, ...options });
