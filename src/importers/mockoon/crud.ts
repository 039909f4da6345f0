import { stepsOf } from '../../http/field-path.js';

// A resource would keep its items apart from the bucket that `data` reads, and answers with other
// statuses. So CRUD routes are scripts, written to be read and edited after an import.

export type CrudPart = 'collection' | 'item';

export const CRUD_METHODS: Record<CrudPart, string[]> = {
  collection: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
  item: ['GET', 'PUT', 'PATCH', 'DELETE'],
};

const SHARED = `const stored = state.get(bucket);
const type = req.getHeader('Content-Type') ?? '';
const parsed = /json/i.test(type) ? req.bodyJSON : /form/i.test(type) ? req.formParameters : undefined;
const sent = parsed ?? (req.body || {});
const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const at = (value, steps) => steps.reduce((inner, step) => inner?.[step], value);
const withId = (item, [step, ...rest], id) => ({
  ...item,
  [step]: rest.length > 0 ? withId(item?.[step], rest, id) : id,
});
const answer = (status, value) => {
  res.setStatus(status);
  res.setHeader('Content-Type', 'application/json');
  res.setBody(typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));
};
`;

const COLLECTION = `const lower = (value) => String(value).toLowerCase();
const compare = (a, b) => {
  const [x, y] = [a, b].map((value) => (typeof value === 'string' ? lower(value) : value));
  return x < y ? -1 : x > y ? 1 : 0;
};
const fits = (value, pattern) => value != null && new RegExp(pattern, 'i').test(value);
const tests = {
  eq: (value, text) => String(value) === text,
  ne: (value, text) => String(value) !== text,
  gt: (value, text) => value > text,
  gte: (value, text) => value >= text,
  lt: (value, text) => value < text,
  lte: (value, text) => value <= text,
  like: (value, text) => fits(value, text),
  start: (value, text) => fits(value, '^' + text),
  end: (value, text) => fits(value, text + '$'),
};
const mentions = (value, text) =>
  typeof value === 'object' && value !== null
    ? Object.values(value).some((inner) => mentions(inner, text))
    : lower(value).includes(lower(text));
const field = (item, path) => (isMap(item) && path ? at(item, path.split('.')) : item);

function listed() {
  const [search, sort, order, page, limit] = ['search', 'sort', 'order', 'page', 'limit'].map(
    (name) => req.getQueryParam(name),
  );
  let items = stored.filter((item) => !search || mentions(item, search));
  for (const [name, [text]] of Object.entries(req.query)) {
    const [, path, test] = /^(.*)_(eq|ne|gte?|lte?|like|start|end)$/.exec(name) ?? [];
    if (test) items = items.filter((item) => tests[test](field(item, path), text));
  }
  const direction = lower(order) === 'desc' ? -1 : 1;
  if (sort != null) items.sort((a, b) => compare(field(a, sort), field(b, sort)) * direction);
  res.setHeader('X-Total-Count', String(stored.length));
  res.setHeader('X-Filtered-Count', String(items.length));
  if (page == null && limit == null) return items;
  const size = parseInt(limit, 10) || 10;
  const start = (Math.max(1, parseInt(page, 10) || 1) - 1) * size;
  return items.slice(start, start + size);
}

function newId() {
  const numbers = stored.map((item) => at(item, key)).filter((id) => typeof id === 'number');
  if (numbers.length > 0) return numbers.reduce((a, b) => Math.max(a, b)) + 1;
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () =>
    Math.floor(Math.random() * 16).toString(16),
  );
}

const isList = Array.isArray(stored);
if (req.method === 'DELETE') {
  state.delete(bucket);
  answer(200, {});
} else if (req.method === 'POST') {
  const lacksId = isList && isMap(sent) && at(sent, key) === undefined;
  const item = lacksId ? withId(sent, key, newId()) : sent;
  state.set(bucket, isList ? [...stored, item] : item);
  answer(201, item);
} else if (req.method === 'PUT' || req.method === 'PATCH') {
  let value = sent;
  if (req.method === 'PATCH' && isList && Array.isArray(sent)) value = [...stored, ...sent];
  if (req.method === 'PATCH' && isMap(stored) && isMap(sent)) value = { ...stored, ...sent };
  state.set(bucket, value);
  answer(200, value);
} else answer(200, isList ? listed() : stored);
`;

const ITEM = `const id = req.pathParams.id;
const isList = Array.isArray(stored);
// An entry that is no map goes by its index, and a bucket that is no list is its own only item.
const items = isList ? stored : [stored];
const index = isList
  ? items.findIndex((item, place) => String(isMap(item) ? at(item, key) : place) === id)
  : 0;
if (index < 0) return answer(404, {});

const old = items[index];
if (req.method === 'DELETE') {
  items.splice(index, 1);
  if (isList) state.set(bucket, items);
  else state.delete(bucket);
  answer(200, {});
} else if (req.method === 'PUT' || req.method === 'PATCH') {
  const areMaps = isMap(old) && isMap(sent);
  let item = areMaps && req.method === 'PATCH' ? { ...old, ...sent } : sent;
  if (isList && areMaps && at(item, key) === undefined) item = withId(item, key, at(old, key));
  items[index] = item;
  state.set(bucket, isList ? items : item);
  answer(200, item);
} else answer(200, old);
`;

export const crudScript = (part: CrudPart, bucket: string, key: string): string =>
  [
    `const bucket = ${JSON.stringify(bucket)};`,
    `const key = ${JSON.stringify(stepsOf(key))};`,
    SHARED,
    part === 'item' ? ITEM : COLLECTION,
  ].join('\n');
