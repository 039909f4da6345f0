import type { Kind } from './kind.js';
import { exactText } from './raw.js';
import { renderedBody } from './whole-body.js';

export const template: Kind = async ({ response: { template: text = '' }, place, templates }) => {
  if (!templates.varies(text)) return exactText(text);
  const render = await templates.body(text, place.at('template'));
  return (call, own) => renderedBody(render, call, own);
};
