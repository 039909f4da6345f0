import { toNumber } from '../config/equality.js';
import { userRegExp } from '../config/pattern.js';
import type { Place } from '../config/place.js';
import type { Filter } from '../config/schema/filter.js';
import type { Spot, Vary } from '../matching/condition.js';
import type { Render } from '../state/call.js';
import type { TemplateSetting } from '../template/rendering.js';
import { Templates } from '../template/templates.js';

const varies = (filter: Filter, templates: Templates): boolean =>
  templates.varies({ ...filter, regex: filter.regex?.source, not: undefined }) ||
  (filter.not !== undefined && varies(filter.not, templates));

/** In a pattern, what a template puts in stands for itself. */
async function compileOperand(
  key: string,
  operand: unknown,
  place: Place,
  templates: Templates,
): Promise<Render<unknown>> {
  if (key === 'not') return compileOperands(operand as Filter, place, templates);
  if (operand instanceof RegExp) {
    const source = await templates.text(operand.source, place, 'pattern');
    return (call) => userRegExp(source(call), operand.flags);
  }
  if (key === 'glob') return templates.text(String(operand), place, 'pattern');
  if (key === 'contains') return templates.text(String(operand), place);
  const render = await templates.data(operand, place);
  if (/^[gl]te?$/.test(key)) return (call) => Number(toNumber(render(call)));
  return key === 'one-of' ? (call) => (render(call) as unknown[]).flat() : render;
}

async function compileOperands(
  filter: Filter,
  place: Place,
  templates: Templates,
): Promise<Render<Filter>> {
  const operands: [string, Render<unknown>][] = [];
  for (const [key, operand] of Object.entries(filter)) {
    operands.push([key, await compileOperand(key, operand, place.at(key), templates)]);
  }
  return (call) => Object.fromEntries(operands.map(([key, render]) => [key, render(call)]));
}

/** Lets the values of filters be templates. */
const templatedFilters =
  (setting: TemplateSetting): Vary =>
  async (filter, place) => {
    const templates = new Templates(setting);
    if (!varies(filter, templates)) return undefined;
    const render = await compileOperands(filter, place, templates);
    return { render, needsBody: templates.needsBody };
  };

/** A place whose filters and `when` may hold templates. */
export const spotAt = (place: Place, setting: TemplateSetting): Spot => ({
  place,
  vary: templatedFilters(setting),
  newTemplates: () => new Templates(setting),
});
