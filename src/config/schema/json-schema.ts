import * as z from 'zod';
import { config } from './config.js';
import { sections } from './structures.js';

/** The config's JSON Schema, for editors. The build writes it to `dist/schema.json`. */
export function configJsonSchema(): object {
  const schema = z.toJSONSchema(config, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      if (!sections.has(zodSchema)) return;
      jsonSchema.additionalProperties = false;
      jsonSchema.patternProperties = { '^x-': {} };
    },
  });
  return { title: 'Mockover config', ...schema };
}
