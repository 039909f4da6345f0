import { CONTEXT_NAMES, type Context } from '../../http/context.js';
import { printed } from '../languages/language.js';
import type { Helper } from './helper.js';
import { orDefault } from './request.js';
import { prepareSelect } from './select.js';

const FIELDS: { [Name in keyof Context]?: string } = {
  args: '.id',
  parent: '.id',
  clientCert: '.cn',
};

export const context: Helper[] = (Object.keys(CONTEXT_NAMES) as (keyof Context)[]).map((name) => ({
  usage: FIELDS[name] ? `${name} path? default?` : name,
  about: CONTEXT_NAMES[name],
  example: `{{${name}${FIELDS[name] ?? ''}}}`,
  dotted: name in FIELDS,
  async prepare([known]) {
    const select = await prepareSelect(known);
    return ([path, fallback], { call }) => {
      const whole = call.request.context[name];
      return orDefault(printed(path) ? select(whole, path) : whole, fallback);
    };
  },
}));
