import { typeOfText } from '../http/text-type.js';
import type { Kind, Responder } from './kind.js';
import { constantBody } from './whole-body.js';

export const exactText = (text: string): Responder =>
  constantBody(text, text ? typeOfText(text) : undefined);

/** Exact text, or no body at all. */
export const raw: Kind = ({ response }) => exactText(response.raw ?? '');

export const base64: Kind = ({ response }) =>
  constantBody(Buffer.from(response.base64 ?? '', 'base64'), 'application/octet-stream');
