import { type Program, parse, type Token } from 'acorn';
import { simple } from 'acorn-walk';
import { messageOf } from '../../config/user-error.js';
import { Untranslatable } from '../translation/part.js';
import type { Code } from './nodes.js';
import type { Value } from './values.js';

const OF_NODE = ['require', 'process', 'Buffer', 'fetch', '__dirname'];
const HOLE = /__value(\d+)__/g;

function treeOf(source: string, { place }: Code, onToken: Token[] = []): Program {
  try {
    return parse(source, { ecmaVersion: 2025, onToken });
  } catch (error) {
    const reason = messageOf(error).replace(/\.? \(\d+:\d+\)$/, '');
    throw new Untranslatable(place, `its JavaScript is not valid: ${reason}.`);
  }
}

function checkGlobals(tree: Program, { place }: Code): void {
  const [used, declared] = [new Set<string>(), new Set<string>()];
  simple(tree, {
    Identifier: ({ name }) => used.add(name),
    Pattern: (node) => node.type === 'Identifier' && declared.add(node.name),
  });
  const missing = OF_NODE.find((name) => used.has(name) && !declared.has(name));
  if (missing) throw new Untranslatable(place, `it uses "${missing}", which the sandbox has not.`);
}

/** Camouflage pastes values into the source. Here they stay data, so a request cannot add code. */
function withValues(node: Code, take: (value: Value) => string): string {
  const reads: string[] = [];
  const parts = node.source.map((part) => {
    if (part.kind === 'text') return part.text;
    if (part.kind !== 'value')
      throw new Untranslatable(node.place, 'blocks inside JavaScript are not translated.');
    return `__value${reads.push(take(part.value)) - 1}__`;
  });
  const source = parts.join('').trim();
  const tokens: Token[] = [];
  checkGlobals(treeOf(source, node, tokens), node);
  if (reads.length === 0) return source;

  let [done, at] = ['', 0];
  for (const { type, start, end } of tokens) {
    const text = source.slice(start, end);
    const filled = text.replace(HOLE, (_, index) => {
      const read = reads[index];
      if (type.label === 'string') return `${text[0]} + (${read} ?? '') + ${text[0]}`;
      if (type.label === 'template') return `\${${read} ?? ''}`;
      if (type.label === 'name') return `typed(${read})`;
      throw new Untranslatable(node.place, 'a helper stands where JavaScript can take no value.');
    });
    const isSum = filled !== text && type.label === 'string';
    [done, at] = [done + source.slice(at, start) + (isSum ? `(${filled})` : filled), end];
  }
  return done;
}

/** One expression, whose value is that of the block's last statement, as with `eval`. */
export function expressionOf(node: Code, take: (value: Value) => string): string {
  const source = withValues(node, take);
  const statements = treeOf(source, node).body.filter(({ type }) => type !== 'EmptyStatement');
  const last = statements.at(-1);
  if (last?.type !== 'ExpressionStatement')
    throw new Untranslatable(node.place, 'its JavaScript must end in a value.');
  const text = source.slice(last.start, last.end).replace(/;$/, '');
  if (statements.length > 1)
    return `(() => {\n${source.slice(0, last.start)};return ${text};\n})()`;
  return last.expression.type === 'CallExpression' ? text : `(${text})`;
}
