import * as z from 'zod';
import { when } from './content.js';
import { expecting, list, names, section } from './structures.js';
import { resourceValidation } from './validation.js';
import { choice, count, data, delay, flag, name, nonEmpty, number } from './values.js';

const USE_DATA = 'The initial items go in "data".';

export const resource = section(
  'a resource',
  {
    path: nonEmpty('a path such as /users').describe(
      'Of the collection: /users, /users/{userId}/posts.',
    ),
    name: name.optional().describe('Of its items in the state. Default: the path.'),
    data: z
      .union(
        [list(names(data)), nonEmpty('a file')],
        expecting('a list of items, a file with one, or a template'),
      )
      .optional()
      .describe('The items at first: a list, a JSON or YAML file, or a template.'),
    'id-field': name.optional().describe('Default: id.'),
    'id-type': choice('number', 'uuid')
      .optional()
      .describe('Of new items. Default: like those in "data".'),
    'parent-field': name
      .optional()
      .describe("Where an item names its parent. Default: the path's parameter."),
    'page-size': count
      .optional()
      .describe('The length of a list, unless the request gives a limit.'),
    envelope: data.optional().describe('JSON to send a list in, with {{@items}} and {{@total}}.'),
    validate: resourceValidation.optional(),
    delay: delay.optional(),
    priority: number.optional().describe('Of its routes among the mocks. Default: 0.'),
    when: when.optional(),
    'ignore-case': flag.optional(),
  },
  {
    seed: USE_DATA,
    items: USE_DATA,
    seedData: USE_DATA,
    basePath: 'Use "path".',
    id: 'Use "id-field".',
  },
);

export type ResourceConfig = z.output<typeof resource>;
