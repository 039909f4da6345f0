import { stringifyJson } from '../config/json.js';
import { JSON_TYPE } from '../http/headers.js';
import type { Kind } from './kind.js';
import { afterRendering, constantBody, wholeBody } from './whole-body.js';

export const json: Kind = async ({ response: { json: value }, place, templates }) => {
  if (!templates.varies(value)) return constantBody(stringifyJson(value), JSON_TYPE);
  const render = await templates.json(value, place.at('json'));
  return (call, own) => {
    const body = render(call);
    return wholeBody(afterRendering(own, call), body, JSON_TYPE);
  };
};
