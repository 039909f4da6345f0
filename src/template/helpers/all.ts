import { blocks } from './blocks.js';
import { buckets } from './buckets.js';
import { context } from './context.js';
import { dates } from './dates.js';
import { fakeData } from './fake-data.js';
import { formatting } from './formatting.js';
import { type Helper, nameOf } from './helper.js';
import { lists } from './lists.js';
import { logic } from './logic.js';
import { maths } from './maths.js';
import { patterns } from './patterns.js';
import { random } from './random.js';
import { request } from './request.js';
import { state } from './state.js';
import { structures } from './structures.js';
import { text } from './text.js';
import { variables } from './variables.js';

/** Every helper, under the heading that it has in the manual. */
export const SUBJECTS: Record<string, Helper[]> = {
  Request: request,
  Protocols: context,
  Blocks: blocks,
  'Variables and status': variables,
  State: [...state, ...buckets],
  'Fake data': fakeData,
  'Random values': random,
  Comparison: logic,
  Maths: maths,
  Text: [...text, ...patterns],
  Formatting: formatting,
  Lists: lists,
  Structures: structures,
  Dates: dates,
};

export const helpers: ReadonlyMap<string, Helper> = new Map(
  Object.values(SUBJECTS)
    .flat()
    .flatMap((one) => [nameOf(one), ...(one.also ?? [])].map((name) => [name, one] as const)),
);
