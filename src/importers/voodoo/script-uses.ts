import { type AnyNode, type Program, parse } from 'acorn';
import { full, simple } from 'acorn-walk';

/** The fixed texts of a name that a script builds, with a computed part between each two. */
export type NameShape = string[];

/** What a script asks of Voodoo, as far as its text shows. */
export interface Uses {
  files: NameShape[];
  templates: NameShape[];
  /** Every fixed text in it. */
  texts: string[];
  /** How many of `request` and `cache` it may read. */
  takes: number;
}

const joined = (left: NameShape, [first = '', ...rest]: NameShape): NameShape => [
  ...left.slice(0, -1),
  (left.at(-1) ?? '') + first,
  ...rest,
];

function shapesOf(node: AnyNode | undefined): NameShape[] {
  if (node?.type === 'Literal') return [[String(node.value)]];
  if (node?.type === 'TemplateLiteral') return [node.quasis.map(({ value }) => value.cooked ?? '')];
  if (node?.type === 'ConditionalExpression')
    return [...shapesOf(node.consequent), ...shapesOf(node.alternate)];
  if (node?.type !== 'BinaryExpression' || node.operator !== '+') return [['', '']];
  const sides = [node.left, node.right].map(shapesOf);
  const [left = [], right = []] = sides.map(([only, other]) => (other ? ['', ''] : only));
  return [joined(left, right)];
}

const nameOf = (node: AnyNode): unknown =>
  node.type === 'Identifier' ? node.name : node.type === 'Literal' ? node.value : undefined;

/** The key and value of `Body.key(value)`, or of each key of a `body: {key: value}`. */
function bodyPartsIn(node: AnyNode): [unknown, AnyNode | undefined][] {
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
    const { object, property } = node.callee;
    return nameOf(object) === 'Body' ? [[nameOf(property), node.arguments[0]]] : [];
  }
  if (node.type !== 'ObjectExpression') return [];
  const body = node.properties.find((one) => one.type === 'Property' && nameOf(one.key) === 'body');
  if (body?.type !== 'Property' || body.value.type !== 'ObjectExpression') return [];
  return body.value.properties.flatMap((one): [unknown, AnyNode][] =>
    one.type === 'Property' ? [[nameOf(one.key), one.value]] : [],
  );
}

function takenBy({ body }: Program, names: Set<string>): number {
  const declared = body.findLast(
    (one) => one.type === 'FunctionDeclaration' && one.id.name === 'response',
  );
  if (declared?.type !== 'FunctionDeclaration' || names.has('arguments')) return 2;
  const { params } = declared;
  if (params.some(({ type }) => type === 'RestElement')) return 2;
  return params.findLastIndex((one) => one.type !== 'Identifier' || names.has(one.name)) + 1;
}

/** Reads a script without running it. Nothing if it has a syntax error. */
export function usesOf(source: string): Uses | undefined {
  const uses: Omit<Uses, 'takes'> = { files: [], templates: [], texts: [] };
  const names = new Set<string>();
  try {
    const program = parse(source, {
      ecmaVersion: 2025,
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
    });
    simple(program, { Identifier: ({ name }) => names.add(name) });
    full(program, (node) => {
      if (node.type === 'Literal' && typeof node.value === 'string') uses.texts.push(node.value);
      if (node.type === 'TemplateElement') uses.texts.push(node.value.cooked ?? '');
      for (const [key, value] of bodyPartsIn(node)) {
        if (key === 'file') uses.files.push(...shapesOf(value));
        if (key === 'template') uses.templates.push(...shapesOf(value));
      }
    });
    return { ...uses, takes: takenBy(program, names) };
  } catch {
    return undefined;
  }
}
