import { looselyEqual } from '../../config/equality.js';
import { isMap, type JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import type { ResourceConfig, RouteConfig } from '../../config/schema/resource.js';
import { entryOf } from '../../http/field-path.js';
import type { Soon } from '../../http/soon.js';
import { type Call, withBody } from '../../state/call.js';
import type { Delivery, Kind } from '../kind.js';
import { mergePatch } from '../patch/merge.js';
import { unlessInvalid } from '../refusal.js';
import { type Answers, compileAnswers } from './answers.js';
import { type Collection, isId } from './collection.js';
import type { ItemChecks } from './item-checks.js';
import { pageOf, QueryError } from './listing.js';
import { stampsAt } from './timestamps.js';
import { withFormTypes } from './typed-forms.js';

export interface Parent {
  param: string;
  /** Where the item below holds this parent's id. */
  field: string;
  /** Absent if no resource keeps such parents. */
  collection: Collection | undefined;
}

/** What the routes of one resource share. */
export interface Resource extends Located<ResourceConfig> {
  collection: Collection;
  /** The path parameter that names one item. */
  idParam: string;
  /** For a nested collection, what each parameter of its path names, the nearest last. */
  parents: Parent[];
  checks: ItemChecks;
}

/** A resource, as one of its routes serves it. */
type Served = Resource & { answers: Answers };

/** The fields that tie an item to the parent in the path. */
type Ties = JsonMap;
type Action = (resource: Served, call: Call, ties: Ties) => Soon<Delivery>;

const isTied = (item: JsonMap, ties: Ties): boolean =>
  Object.entries(ties).every(([field, id]) => looselyEqual(entryOf(item, field), id));

const notFound = (answers: Answers, call: Call, { setting }: Collection, id: string): Delivery =>
  answers.refuse(
    call,
    'missing',
    `${setting.name} has no item with the ${setting.idField} "${id}".`,
    id,
  );

/** Gives a refusal if a parent that the path names does not exist. */
function tiesOf({ parents, collection: own, answers }: Served, call: Call): Ties | Delivery {
  let ties: Ties = {};
  for (const { param, field, collection } of parents) {
    const id = call.request.params[param] ?? '';
    if (collection) {
      const item = collection.find(call, id);
      if (!item || !isTied(item, ties)) return notFound(answers, call, collection, id);
      ties = { [field]: collection.idOf(item) };
    } else {
      const isNumber =
        /^(?:0|[1-9]\d{0,14})$/.test(id) && typeof own.items(call)[0]?.[field] !== 'string';
      ties = { ...ties, [field]: isNumber ? Number(id) : id };
    }
  }
  return ties;
}

const onItem =
  (act: (resource: Served, call: Call, item: JsonMap, fixed: JsonMap) => Soon<Delivery>): Action =>
  (resource, call, ties) => {
    const { collection, idParam, answers } = resource;
    const id = call.request.params[idParam] ?? '';
    const item = collection.find(call, id);
    if (!item || !isTied(item, ties)) return notFound(answers, call, collection, id);
    return act(resource, call, item, {
      [collection.setting.idField]: collection.idOf(item),
      ...ties,
    });
  };

const NO_ITEM = 'The body must be a JSON object or a form.';

const bodyOf = ({ request }: Call, config: ResourceConfig): unknown =>
  config['typed-forms'] ? withFormTypes(request) : request.body.value;

const create: Action = ({ collection, checks, value, answers }, call, ties) => {
  const { request } = call;
  const given = bodyOf(call, value);
  if (!isMap(given)) return answers.refuse(call, 'invalid', NO_ITEM);
  return unlessInvalid(checks.create(request, given), value.validate ?? {}, () => {
    const { idField, name } = collection.setting;
    const id = collection.idOf(given) ?? '';
    if (id !== '' && !isId(id))
      return answers.refuse(call, 'invalid', `"${idField}" must be a text or a number.`);
    if (isId(id) && collection.find(call, id))
      return answers.refuse(call, 'duplicate', `${name} already has the ${idField} "${id}".`, id);
    const { 'max-items': most = Infinity, timestamps } = value;
    if (collection.items(call).length >= most)
      return answers.refuse(call, 'full', `${name} is at its "max-items" of ${most}.`);
    const item = collection.add(call, {
      ...given,
      ...ties,
      ...stampsAt(timestamps, Date.now(), true),
    });
    const location = `${request.path.replace(/\/$/, '')}/${encodeURIComponent(Buffer.from(String(collection.idOf(item))).toString())}`;
    return answers.item(call, item, 201, { Location: [location] });
  });
};

const update = (isPartial: boolean): Action =>
  onItem(({ collection, checks, value, answers }, call, old, fixed) => {
    const given = bodyOf(call, value);
    if (!isMap(given)) return answers.refuse(call, 'invalid', NO_ITEM);
    const fields = isPartial ? (mergePatch(old, given) as JsonMap) : given;
    const faults = checks.update(call.request, fields, isPartial ? Object.keys(given) : undefined);
    return unlessInvalid(faults, value.validate ?? {}, () => {
      const created = value.timestamps?.created;
      const item = {
        ...(isPartial ? {} : fixed),
        ...fields,
        ...fixed,
        ...(created && Object.hasOwn(old, created) && { [created]: old[created] }),
        ...stampsAt(value.timestamps, Date.now(), false),
      };
      collection.replace(call, old, item);
      return answers.item(call, item, 200);
    });
  });

const get = onItem(({ answers }, call, item) => answers.item(call, item, 200));

const remove = onItem(({ collection, answers }, call, item) => {
  collection.remove(call, item);
  return answers.item(call, item, 204);
});

const list: Action = ({ collection, value, answers }, call, ties) => {
  try {
    const items = collection.items(call).filter((item) => isTied(item, ties));
    return answers.page(call, pageOf(items, call.request.query, value));
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    return answers.refuse(call, 'invalid', error.message);
  }
};

const ACTIONS = { list, get, create, replace: update(false), patch: update(true), delete: remove };

/** The answer of one of a resource's routes. */
export const resourceKind =
  (resource: Resource, route: Located<RouteConfig>): Kind =>
  async ({ templates, limits }) => {
    const { action } = route.value;
    const served = { ...resource, answers: await compileAnswers(resource, route, templates) };
    const act = (call: Call): Soon<Delivery> => {
      const ties = tiesOf(served, call);
      return typeof ties === 'function' ? ties : ACTIONS[action](served, call, ties);
    };
    return /^(?:create|replace|patch)$/.test(action)
      ? (call) => withBody(call, limits.requestBody, act)
      : act;
  };
