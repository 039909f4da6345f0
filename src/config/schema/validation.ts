import * as z from 'zod';
import { expecting, names, section } from './structures.js';
import { choice, data, filePath, statusCode } from './values.js';

export const jsonSchema = z.union(
  [filePath, names(data)],
  expecting('a JSON Schema, or the path of a file with one'),
);

const IN_A_PART = 'The schema goes under "body", "query", "headers" or "params".';

export const validation = section(
  '"validate"',
  {
    body: jsonSchema.optional(),
    query: jsonSchema.optional(),
    headers: jsonSchema.optional(),
    params: jsonSchema.optional().describe("For the path's parameters."),
    mode: choice('strict', 'warn', 'permissive')
      .optional()
      .describe('strict refuses any fault, permissive only a missing field, warn none.'),
    code: statusCode.optional().describe('The status of a refusal. Default: 400.'),
  },
  {
    ...Object.fromEntries(
      ['schema', 'type', 'properties', 'required'].map((key) => [key, IN_A_PART]),
    ),
    status: 'The status goes in "code".',
    queries: 'Did you mean "query"?',
    path: 'Did you mean "params"?',
  },
);

export type ValidationConfig = z.output<typeof validation>;
