import { typeOfText } from '../http/text-type.js';
import { always, type Kind, type Responder } from './kind.js';
import { wholeBody } from './whole-body.js';

export function exactText(text: string): Responder {
  const type = text ? typeOfText(text) : undefined;
  return always((own) => wholeBody(own, text, type));
}

/** Exact text, or no body at all. */
export const raw: Kind = ({ response }) => exactText(response.raw ?? '');

export const base64: Kind = ({ response }) => {
  const body = Buffer.from(response.base64 ?? '', 'base64');
  return always((own) => wholeBody(own, body, 'application/octet-stream'));
};
