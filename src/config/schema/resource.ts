import * as z from 'zod';
import { when } from './content.js';
import { bodyFilter, clientCertFilter, filter } from './filter.js';
import { headerName, methods } from './http.js';
import { expecting, list, names, oneOrMore, section } from './structures.js';
import { resourceValidation, validation } from './validation.js';
import {
  choice,
  count,
  data,
  delay,
  flag,
  leaf,
  name,
  nonEmpty,
  number,
  statusCode,
  text,
} from './values.js';

const routeId = leaf<string>({
  expected: 'printable ASCII text, since it is sent in a header',
  json: { type: ['string', 'number'] },
  read: (value) => (/^[\x20-\x7e]+$/.test(value.trim()) ? value.trim() : undefined),
});

const route = section('a route', {
  action: choice('list', 'create', 'get', 'replace', 'patch', 'delete'),
  id: routeId.optional(),
  description: text.optional(),
  enabled: flag.optional(),
  priority: number.optional(),
  method: methods.optional().describe("Default: the action's usual one."),
  path: nonEmpty('a path such as /users/{id}')
    .optional()
    .describe("Its last parameter names the item. Default: from the resource's."),
  queries: names(filter).optional(),
  headers: names(filter, headerName).optional(),
  body: bodyFilter.optional(),
  'client-cert': clientCertFilter.optional(),
  validate: validation.optional(),
  code: statusCode.optional().describe('The status of a success.'),
  json: data.optional().describe('What to send in place of the item, with {{@item}}.'),
});

export type RouteConfig = z.output<typeof route>;

const stamps = section('"timestamps"', {
  created: name.optional().describe('The field for when an item was made.'),
  updated: name.optional().describe('The field for when it last changed.'),
  format: choice('iso', 'unix').optional().describe('Default: iso.'),
});

export type Timestamps = z.output<typeof stamps>;

const timestamps = z.union(
  [
    flag.transform(
      (isOn): Timestamps => (isOn ? { created: 'createdAt', updated: 'updatedAt' } : {}),
    ),
    stamps,
  ],
  expecting('true, or a map with created, updated or format'),
);

const view = section('"view"', {
  rename: names(name).optional().describe('Stored names, and those to send.'),
  hide: oneOrMore(name).optional(),
  add: names(data).optional().describe('Further fields. Their templates have {{@item}}.'),
});

const errors = section('"errors"', {
  invalid: data.optional().describe('For a body or a query that cannot be used.'),
  missing: data.optional(),
  duplicate: data.optional(),
  full: data.optional(),
});

const cursors = section('"cursors"', {
  after: name.optional().describe('The query parameter for the items after an id.'),
  before: name.optional(),
});

const USE_DATA = 'The initial items go in "data".';

export const resource = section(
  'a resource',
  {
    path: nonEmpty('a path such as /users')
      .optional()
      .describe('Of the collection: /users, /users/{userId}/posts.'),
    name: name.optional().describe('Of its items in the state. Default: the path.'),
    data: z
      .union(
        [list(names(data)), nonEmpty('a file')],
        expecting('a list of items, a file with one, or a template'),
      )
      .optional()
      .describe('The items at first: a list, a JSON or YAML file, or a template.'),
    'id-field': name.optional().describe('Default: id.'),
    'id-type': choice('number', 'uuid', 'digits', 'hex', 'ulid')
      .optional()
      .describe('Of new items. Default: like those in "data".'),
    'id-prefix': text.optional().describe('What new ids start with.'),
    timestamps: timestamps.optional().describe('true keeps createdAt and updatedAt.'),
    'max-items': count.optional().describe('Beyond it, creating answers 507.'),
    'typed-forms': flag.optional().describe("Store a form's numbers and booleans as such."),
    'parent-field': name
      .optional()
      .describe("Where an item names its parent. Default: the path's parameter."),
    'page-size': count
      .optional()
      .describe('The length of a list, unless the request gives a limit.'),
    envelope: data.optional().describe('JSON to send a list in, with {{@items}} and {{@total}}.'),
    order: choice('asc', 'desc')
      .optional()
      .describe('Of a list, unless the request gives one. desc puts the newest first.'),
    cursors: cursors.optional(),
    'ignore-queries': oneOrMore(name).optional().describe('Query parameters that filter nothing.'),
    view: view.optional().describe('How an item is sent.'),
    errors: errors.optional().describe('JSON for refusals, with {{@message}} and {{@id}}.'),
    routes: list(route).optional().describe('In place of the usual six.'),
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
).refine(
  ({ path, name: own, routes }) =>
    path !== undefined || (own !== undefined && routes?.every((one) => one.path !== undefined)),
  { error: 'the resource has no "path". Add one, or a "name" and "routes" that have their own.' },
);

export type ResourceConfig = z.output<typeof resource>;
