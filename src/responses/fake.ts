import { stringifyJson } from '../config/json.js';
import { compileFake } from '../fake/compile.js';
import { JSON_TYPE } from '../http/exchange.js';
import type { Kind } from './kind.js';
import { wholeBody } from './whole-body.js';

export const fake: Kind = async ({ response, place, changes, seeded }) => {
  const generate = await compileFake(response.fake, place.at('fake'), { seeded });
  return ({ random }) => {
    const body = Buffer.from(stringifyJson(generate(random)));
    return wholeBody(response.code ?? 200, changes, body, JSON_TYPE);
  };
};
