import jsep from 'jsep';
import { messageOf } from '../../config/user-error.js';

/** An expression, without the differences of spelling that mean nothing. */
export type Node =
  | { kind: 'value'; value: unknown }
  | { kind: 'name'; name: string }
  | { kind: 'list'; entries: Node[] }
  | { kind: 'entry'; holder: Node; key: Node }
  | { kind: 'call'; name: string; args: Node[] }
  | { kind: 'not'; operand: Node }
  | { kind: 'operation'; operator: string; left: Node; right: Node }
  | { kind: 'choice'; test: Node; yes: Node; no: Node };

/** The nodes directly inside one. */
export const partsOf = (node: Node): Node[] =>
  node.kind === 'value'
    ? []
    : Object.values(node)
        .flat()
        .filter((part): part is Node => typeof part === 'object');

/** A mistake in an expression, as a sentence with its remedy. */
export class WhenError extends Error {}

const WORDS = ['in', 'contains', 'startsWith', 'endsWith', 'matches', 'fits'];
const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=', ...WORDS]);
const SYNONYMS: Record<string, string> = {
  and: '&&',
  or: '||',
  '===': '==',
  '!==': '!=',
  includes: 'contains',
};

jsep.addBinaryOp('or', 1);
jsep.addBinaryOp('and', 2);
for (const word of WORDS) {
  jsep.addBinaryOp(word, 7);
  jsep.addBinaryOp(`not ${word}`, 7);
}
jsep.addUnaryOp('not');
jsep.addLiteral('nil', null);

const value = (given: unknown): Node => ({ kind: 'value', value: given });
const not = (operand: Node): Node => ({ kind: 'not', operand });
const synonymOf = (word: string): string =>
  Object.hasOwn(SYNONYMS, word) ? (SYNONYMS[word] as string) : word;

/** Only the usual escapes count, so that `"\d+"` is the regular expression that it looks like. */
function literal({ value: parsed, raw }: jsep.Literal): unknown {
  if (typeof parsed === 'number') return /^\d{16,}$/.test(raw) ? BigInt(raw) : parsed;
  if (typeof parsed !== 'string') return parsed;
  const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
  return raw.slice(1, -1).replace(/\\([\\'"nrt])/g, (_, char: string) => escapes[char] ?? char);
}

function operation({ operator: written, left, right }: jsep.BinaryExpression): Node {
  const operator = synonymOf(written.replace(/^not /, ''));
  // As a word, `not` takes in the whole comparison that follows.
  if (COMPARISONS.has(operator) && left.type === 'UnaryExpression' && left.operator === 'not') {
    const inner = left.argument as jsep.Expression;
    return not(operation({ type: 'BinaryExpression', operator: written, left: inner, right }));
  }
  const node: Node = { kind: 'operation', operator, left: tidy(left), right: tidy(right) };
  return written.startsWith('not ') ? not(node) : node;
}

function call({ callee, arguments: given }: jsep.CallExpression): Node {
  const [target, args] = [tidy(callee), given.map(tidy)];
  if (target.kind === 'name') return { kind: 'call', name: target.name, args };
  const method =
    target.kind === 'entry' && target.key.kind === 'value'
      ? synonymOf(String(target.key.value))
      : '';
  const [right] = args;
  if (target.kind === 'entry' && WORDS.includes(method) && right && args.length === 1) {
    return { kind: 'operation', operator: method, left: target.holder, right };
  }
  throw new WhenError(`values have no method "${method}". Use ${WORDS.slice(1, -1).join(', ')}.`);
}

function unary({ operator, argument }: jsep.UnaryExpression): Node {
  if (operator === '!' || operator === 'not') return not(tidy(argument));
  const right = tidy(argument);
  if (operator === '-' && right.kind === 'value' && typeof right.value !== 'string') {
    return value(-(right.value as number));
  }
  return { kind: 'operation', operator, left: value(0), right };
}

function tidy(expression: jsep.Expression): Node {
  const node = expression as jsep.CoreExpression;
  switch (node.type) {
    case 'Literal':
      return value(literal(node));
    case 'Identifier':
      return { kind: 'name', name: node.name };
    case 'ArrayExpression':
      return { kind: 'list', entries: node.elements.map((one) => (one ? tidy(one) : value(null))) };
    case 'MemberExpression': {
      const key = node.computed ? tidy(node.property) : value(node.property.name);
      return { kind: 'entry', holder: tidy(node.object), key };
    }
    case 'CallExpression':
      return call(node);
    case 'UnaryExpression':
      return unary(node);
    case 'BinaryExpression':
      return operation(node);
    case 'ConditionalExpression':
      return {
        kind: 'choice',
        test: tidy(node.test),
        yes: tidy(node.consequent),
        no: tidy(node.alternate),
      };
    default:
      throw new WhenError(
        'this is not one expression. Join its parts with an operator, such as && or ==.',
      );
  }
}

const QUOTED = String.raw`("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')`;

/** `items.0` is `items[0]`, and any space may part the words of `not in`. */
const mend = (source: string): string =>
  source.replace(
    new RegExp(String.raw`${QUOTED}|(?<=[A-Za-z_\]]\w*(?:\.\d+)*)\.(\d+)\b|\s+`, 'g'),
    (_, quoted?: string, index?: string) => quoted ?? (index ? `[${index}]` : ' '),
  );

export function parseWhen(source: string): Node {
  const bare = source.replace(new RegExp(QUOTED, 'g'), '""');
  const [, root, dashed] =
    /\b(headers?|query|cookies?)\.(\w+(?:-[A-Za-z]\w*)+)(?![\w.(])/.exec(bare) ?? [];
  if (root) throw new WhenError(`${root}.${dashed} is a subtraction. Write ${root}["${dashed}"].`);
  if (bare.includes('{{')) throw new WhenError('this is no template. Name a value as query.page.');
  if (/(?<![=!<>])=(?!=)/.test(bare)) throw new WhenError('"=" compares nothing. Write "==".');
  try {
    return tidy(jsep(mend(source)));
  } catch (error) {
    if (error instanceof WhenError || error instanceof RangeError) throw error;
    const reason = messageOf(error)
      .replace(/ at character \d+$/, '')
      .replace(/^./, (first) => first.toLowerCase());
    throw new WhenError(`${reason}. Write an expression such as query.page == 2.`);
  }
}
