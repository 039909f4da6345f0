import * as z from 'zod';
import { expecting, oneOrMore, section } from './structures.js';
import { filePath, flag, name, text } from './values.js';

const options = {
  format: name.optional().describe('Default: told from the content.'),
  tags: oneOrMore(name).optional().describe('OpenAPI: the operations with one of these tags.'),
  operations: oneOrMore(name).optional().describe('OpenAPI: the operations with these ids.'),
  validate: flag.optional().describe('OpenAPI: refuse requests that do not fit.'),
  'base-path': text.optional().describe("OpenAPI: in place of the server's own."),
  'remote-refs': flag.optional().describe('OpenAPI: fetch each $ref that is a URL.'),
  hosts: oneOrMore(name).optional().describe('HAR: the requests to these hosts.'),
  'mocks-file': filePath
    .optional()
    .describe('OpenAPI: a file with the response for each operation.'),
  templates: filePath.optional().describe('The folder of templates, if the format has one.'),
};

const importOptions = section('the options', options);

export type ImportOptions = z.output<typeof importOptions>;

const withOptions = section('an include', () => ({ file: filePath, ...options }), {
  path: 'Use "file".',
});

export type Include = z.output<typeof withOptions>;

export const include = oneOrMore<Include, string | z.input<typeof withOptions>>(
  z.union(
    [filePath.transform((file) => ({ file })), withOptions],
    expecting('a file, a folder, a glob, or a map with "file"'),
  ),
);
