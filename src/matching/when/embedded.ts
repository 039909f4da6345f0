import { isMap, jsonIn, withPlainNumbers } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { Render } from '../../state/call.js';
import type { Spot } from '../condition.js';
import { type Node, partsOf, WhenError } from './syntax.js';

// Templates and schemas inside an expression. Their libraries load only when one is there, so they
// are compiled in a pass of their own, before the terms. Both are written out, never computed.

type Template = { render: Render<unknown>; needsBody: boolean };
type Fits = (value: unknown) => boolean;

const templates = new WeakMap<Node, Template>();
const schemas = new WeakMap<Node, Fits>();

export const isTemplate = (node: Node): boolean => node.kind === 'call' && node.name === 'template';

export const embeddedTemplate = (node: Node): Template => templates.get(node) as Template;
export const embeddedSchema = (node: Node): Fits => schemas.get(node) as Fits;

const textIn = (node: Node | undefined): string | undefined =>
  node?.kind === 'value' && typeof node.value === 'string' ? node.value : undefined;

async function templateOf(args: Node[], isPattern: boolean, spot: Spot): Promise<Template> {
  const text = textIn(args[0]);
  if (text === undefined || args.length > 1)
    throw new WhenError('template() takes one text in quotes, such as "{{method}}".');
  const compiler = spot.newTemplates();
  const render = await (isPattern
    ? compiler.text(text, spot.place, 'pattern')
    : compiler.data(text, spot.place));
  return { render: (call) => render(call) ?? undefined, needsBody: compiler.needsBody };
}

async function schemaOf(node: Node, place: Place): Promise<Fits> {
  const schema = jsonIn(textIn(node) ?? '');
  if (!isMap(schema))
    throw new WhenError(`"fits" needs a JSON Schema in quotes, such as '{"type": "object"}'.`);
  const { compileSchema } = await import('../validation/schema.js');
  const validate = await compileSchema(schema, { place, watched: new Set(), isText: false });
  return (value) => value !== undefined && validate?.(withPlainNumbers(value)) === true;
}

export async function compileEmbedded(node: Node, spot: Spot, isPattern = false): Promise<void> {
  if (isTemplate(node)) templates.set(node, await templateOf(partsOf(node), isPattern, spot));
  const { operator, right } = node.kind === 'operation' ? node : {};
  if (operator === 'fits' && right) schemas.set(node, await schemaOf(right, spot.place));
  for (const part of partsOf(node))
    await compileEmbedded(part, spot, operator === 'matches' && part === right);
}
