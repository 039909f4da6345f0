import { always, type Kind } from './kind.js';
import { typeOfText, wholeBody } from './whole-body.js';

/** Exact text, or no body at all. */
export const raw: Kind = ({ response: { code = 200, raw: text = '' }, changes }) =>
  always(wholeBody(code, changes, Buffer.from(text), text ? typeOfText(text) : undefined));
