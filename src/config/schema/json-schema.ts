import * as z from 'zod';
import { config } from './config.js';
import { sections } from './structures.js';

/** The config's JSON Schema, for editors. The build writes it to `dist/schema.json`. */
export function configJsonSchema(): object {
  const schema = z.toJSONSchema(config, {
    io: 'input',
    target: 'draft-7',
    reused: 'ref',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      // What only a program can give, such as a RegExp, must not let everything pass in a file.
      if (zodSchema._zod.def.type === 'custom') jsonSchema.not = {};
      if (!sections.has(zodSchema)) return;
      jsonSchema.additionalProperties = false;
      jsonSchema.patternProperties = { '^x-': {} };
    },
  });
  return { title: 'Mockover config', ...schema };
}
