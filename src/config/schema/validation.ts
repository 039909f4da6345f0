import * as z from 'zod';
import { expecting, names, section } from './structures.js';
import { choice, data, filePath, flag, statusCode } from './values.js';

export const jsonSchema = z.union(
  [filePath, names(data)],
  expecting('a JSON Schema, or the path of a file with one'),
);

const IN_A_PART = 'The schema goes under "body", "query", "headers" or "params".';

const shape = {
  body: jsonSchema.optional(),
  query: jsonSchema.optional(),
  headers: jsonSchema.optional(),
  params: jsonSchema.optional().describe("For the path's parameters."),
  mode: choice('strict', 'warn', 'permissive')
    .optional()
    .describe('strict refuses any fault, permissive only a missing field, warn none.'),
  code: statusCode.optional().describe('The status of a refusal. Default: 400.'),
};

const misplaced = {
  ...Object.fromEntries(
    ['schema', 'type', 'properties', 'required'].map((key) => [key, IN_A_PART]),
  ),
  status: 'The status goes in "code".',
  queries: 'Did you mean "query"?',
  path: 'Did you mean "params"?',
};

export const validation = section('"validate"', shape, misplaced);

export const resourceValidation = section(
  '"validate"',
  {
    ...shape,
    create: jsonSchema.optional().describe('For the body of a POST, beside "body".'),
    update: jsonSchema.optional().describe('For the body of a PUT or a PATCH, beside "body".'),
    infer: flag.optional().describe('Ask for the fields and types that the initial items have.'),
  },
  misplaced,
);

export type ValidationConfig = z.output<typeof validation>;
