import { METHODS } from 'node:http';
import * as z from 'zod';
import { nearest } from '../suggest.js';
import { names, oneOrMore } from './structures.js';
import { leaf, type Scalar } from './values.js';

const COMMON_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];
const KNOWN_METHODS = new Set([...METHODS, 'QUERY']);

export const isMethod = (text: string): boolean => KNOWN_METHODS.has(text.toUpperCase());

export const method = leaf<string>({
  expected: 'an HTTP method such as GET',
  json: { type: 'string', examples: COMMON_METHODS },
  read: (text) => (isMethod(text.trim()) ? text.trim().toUpperCase() : undefined),
  hint: (text) => {
    if (/^(?:\*|any|all)$/i.test(text)) return 'Leave "method" out to match every method.';
    const guess = nearest(text, COMMON_METHODS);
    return guess && `Did you mean "${guess}"?`;
  },
});

export const methods = oneOrMore(method);

export const headerName = z
  .string()
  .regex(/^[\w!#$%&'*+.^`|~-]+$/, 'A header name takes letters, digits and "-", and no spaces.');

const headerValue = leaf<string, Scalar>({
  expected: 'one line of text',
  json: { type: ['string', 'number', 'boolean'] },
  read: (text) => (/[^\t\x20-\x7e\x80-\uffff]/.test(text.trim()) ? undefined : text.trim()),
});

/** Headers to send. A list sends one line per value, and an empty list removes the header. */
export const headers = names(oneOrMore(headerValue), headerName);

export type Headers = z.output<typeof headers>;
