import { stringifyJson } from '../config/json.js';
import { compileFake } from '../fake/compile.js';
import { JSON_TYPE } from '../http/headers.js';
import type { Kind } from './kind.js';
import { wholeBody } from './whole-body.js';

export const fake: Kind = async ({ response, place, templates }) => {
  const { seeded } = templates.setting;
  const generate = await compileFake(response.fake, place.at('fake'), { seeded });
  return ({ random }, own) => wholeBody(own, stringifyJson(generate(random)), JSON_TYPE);
};
