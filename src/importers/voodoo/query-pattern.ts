import type {
  ArgumentNode,
  DefinitionNode,
  DocumentNode,
  SelectionNode,
  SelectionSetNode,
  ValueNode,
} from 'graphql';
import { escapeRegExp } from '../../config/escape-regexp.js';

// A regular expression for the documents that have all that a given one has, in any order and
// layout. Each part is a lookahead that steps over whole groups, so it is found at its own level.

/** How deep the groups may be that are stepped over. */
const MAX_LEVELS = 10;

const GROUP = `${'\\{(?:[^{}]|'.repeat(MAX_LEVELS - 1)}\\{[^{}]*\\}${')*\\}'.repeat(MAX_LEVELS - 1)}`;
const SKIP = `(?:[^{}()]|\\([^()]*\\)|${GROUP})*?`;
const GAP = '[\\s,]*';
/** Arguments, variables and directives, which stand between a name and its selections. */
const HEAD = `(?:${GAP}(?:\\([^()]*\\)|@\\w+\\b))*${GAP}`;

function valuePattern(value: ValueNode): string {
  switch (value.kind) {
    case 'Variable':
      return `\\$${value.name.value}\\b`;
    case 'StringValue':
      return escapeRegExp(JSON.stringify(value.value));
    case 'NullValue':
      return 'null\\b';
    case 'ListValue':
      return ['\\[', ...value.values.map(valuePattern), '\\]'].join(GAP);
    case 'ObjectValue':
      return `\\{${value.fields.map(argumentPattern).join('')}`.concat(`(?:[^{}]|${GROUP})*\\}`);
    default:
      return `${escapeRegExp(String(value.value))}\\b`;
  }
}

const argumentPattern = ({ name, value }: Pick<ArgumentNode, 'name' | 'value'>): string =>
  `(?=[^()]*?\\b${name.value}\\s*:\\s*${valuePattern(value)})`;

function selectionPattern(selection: SelectionNode): string {
  if (selection.kind === 'FragmentSpread') return `\\.\\.\\.\\s*${selection.name.value}\\b`;
  if (selection.kind === 'InlineFragment') {
    const type = selection.typeCondition
      ? `\\s*on\\s+${selection.typeCondition.name.value}\\b`
      : '';
    return `\\.\\.\\.${type}${setPattern(selection.selectionSet)}`;
  }
  const { alias, name, arguments: args = [], selectionSet } = selection;
  return [
    `\\b${alias ? `${alias.value}\\s*:\\s*` : ''}${name.value}\\b(?!\\s*:)`,
    args.length > 0 ? `(?=\\s*\\(${args.map(argumentPattern).join('')})` : '',
    selectionSet ? setPattern(selectionSet) : '',
  ].join('');
}

const setPattern = ({ selections }: SelectionSetNode): string =>
  `${HEAD}\\{${selections.map((one) => `(?=${SKIP}${selectionPattern(one)})`).join('')}`;

function definitionPattern(definition: DefinitionNode): string {
  if (definition.kind === 'FragmentDefinition')
    return `\\bfragment\\s+${definition.name.value}\\s+on\\s+\\w+${setPattern(definition.selectionSet)}`;
  if (definition.kind !== 'OperationDefinition') return '';
  const { operation, name, selectionSet } = definition;
  const start = `\\b${operation}${name ? `\\s+${name.value}` : '(?:\\s+\\w+)?'}\\b`;
  const isShort = operation === 'query' && !name;
  return (isShort ? `(?:^|${start})` : start) + setPattern(selectionSet);
}

export const queryPattern = ({ definitions }: DocumentNode): string =>
  `^${definitions.map((one) => `(?=${SKIP}${definitionPattern(one)})`).join('')}`;
