import { stringifyJson } from '../config/json.js';
import { JSON_TYPE } from '../http/exchange.js';
import { always, type Kind } from './kind.js';
import { wholeBody } from './whole-body.js';

export const json: Kind = ({ response: { code = 200, json: value }, changes }) =>
  always(wholeBody(code, changes, Buffer.from(stringifyJson(value)), JSON_TYPE));
