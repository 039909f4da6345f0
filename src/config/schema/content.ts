import * as z from 'zod';
import type { Handler } from './handler.js';
import { data, filePath, flag, leaf, nonEmpty, seed, text } from './values.js';

/** A URL with all its parts. In a template, they are known only once there is a request. */
export const fullUrl = leaf<string>({
  expected: 'a URL that starts with http:// or https://',
  json: { type: 'string' },
  read(written) {
    const value = written.trim();
    const isUrl = /^https?:\/\//i.test(value) && (URL.canParse(value) || value.includes('{{'));
    return isUrl || value.startsWith('{{') ? value : undefined;
  },
});

export const when = nonEmpty('an expression such as query.page == 2').describe(
  'An expression that must hold, such as body.total > 100 && header["x-plan"] == "pro".',
);

const base64 = leaf<string>({
  expected: 'Base64 text',
  json: { type: 'string' },
  read: (value) => (/^[\w+/\s-]*=?\s*=?\s*$/.test(value) ? value : undefined),
});

const handler = z.custom<Handler>((value) => typeof value === 'function', {
  params: {
    expected: 'a function, which only the library can give',
    hint: 'In a file, use "script".',
  },
});

/** The ways to make a body, for a response and for a message alike. */
export const contents = {
  raw: text.optional().describe('These exact bytes.'),
  base64: base64.optional().describe('These exact bytes, in Base64.'),
  json: data.optional().describe('A value to send as JSON. Its texts are templates.'),
  template: text.optional().describe('Handlebars text.'),
  file: filePath.optional().describe('A file to send, read on each request.'),
  url: fullUrl.optional().describe('A URL whose content to send, fetched on each request.'),
  fake: data.optional().describe('Generated data: a fake tree or a JSON Schema.'),
  script: text.optional().describe('JavaScript that sets the answer, run in a sandbox.'),
  'script-file': filePath.optional().describe('A file that holds such a script.'),
  handler: handler.optional().describe('From the library only: a function that makes the answer.'),
};

export const CONTENT_KEYS = Object.keys(contents) as (keyof typeof contents)[];

export const rendering = {
  seed: seed.optional().describe('Makes generated data the same on every request.'),
  templated: flag
    .optional()
    .describe('true: also render the content of "file" or "url". false: render nothing.'),
};
