import { looselyEqual } from '../../config/equality.js';
import { isMap, type JsonMap, stringifyJson } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import type { ResourceConfig } from '../../config/schema/resource.js';
import { entryOf } from '../../http/field-path.js';
import { headerChanges, JSON_TYPE } from '../../http/headers.js';
import type { Soon } from '../../http/soon.js';
import { type Call, withBody } from '../../state/call.js';
import type { Delivery, Kind } from '../kind.js';
import { mergePatch } from '../patch/merge.js';
import { refusal, unlessInvalid } from '../refusal.js';
import { wholeBody } from '../whole-body.js';
import { type Collection, isId } from './collection.js';
import type { ItemChecks } from './item-checks.js';
import { pageOf, QueryError } from './listing.js';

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

/** The fields that tie an item to the parent in the path. */
type Ties = JsonMap;
type Action = (resource: Resource, call: Call, ties: Ties) => Soon<Delivery>;

const sent = (code: number, text: string, headers: Record<string, string[]> = {}): Delivery =>
  wholeBody({ code, changes: headerChanges(headers) }, text, JSON_TYPE);

const isTied = (item: JsonMap, ties: Ties): boolean =>
  Object.entries(ties).every(([field, id]) => looselyEqual(entryOf(item, field), id));

const notFound = ({ setting }: Collection, id: string): Delivery =>
  refusal(404, `${setting.name} has no item with the ${setting.idField} "${id}".`);

/** Gives a refusal if a parent that the path names does not exist. */
function tiesOf({ parents, collection: own }: Resource, call: Call): Ties | Delivery {
  let ties: Ties = {};
  for (const { param, field, collection } of parents) {
    const id = call.request.params[param] ?? '';
    if (collection) {
      const item = collection.find(call, id);
      if (!item || !isTied(item, ties)) return notFound(collection, id);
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
  (
    act: (resource: Resource, call: Call, item: JsonMap, fixed: JsonMap) => Soon<Delivery>,
  ): Action =>
  (resource, call, ties) => {
    const { collection, idParam } = resource;
    const id = call.request.params[idParam] ?? '';
    const item = collection.find(call, id);
    if (!item || !isTied(item, ties)) return notFound(collection, id);
    return act(resource, call, item, {
      [collection.setting.idField]: collection.idOf(item),
      ...ties,
    });
  };

const NO_ITEM = refusal(400, 'The body must be a JSON object or a form.');

const create: Action = ({ collection, checks, value }, call, ties) => {
  const { request } = call;
  const given = request.body.value;
  if (!isMap(given)) return NO_ITEM;
  return unlessInvalid(checks.create(request, given), value.validate ?? {}, () => {
    const { idField, name } = collection.setting;
    const id = collection.idOf(given) ?? '';
    if (id !== '' && !isId(id)) return refusal(400, `"${idField}" must be a text or a number.`);
    if (isId(id) && collection.find(call, id))
      return refusal(409, `${name} already has the ${idField} "${id}".`);
    const item = collection.add(call, { ...given, ...ties });
    const location = `${request.path.replace(/\/$/, '')}/${encodeURIComponent(Buffer.from(String(collection.idOf(item))).toString())}`;
    return sent(201, stringifyJson(item), { Location: [location] });
  });
};

const update = (isPartial: boolean): Action =>
  onItem(({ collection, checks, value }, call, old, fixed) => {
    const given = call.request.body.value;
    if (!isMap(given)) return NO_ITEM;
    const fields = isPartial ? (mergePatch(old, given) as JsonMap) : given;
    const faults = checks.update(call.request, fields, isPartial ? Object.keys(given) : undefined);
    return unlessInvalid(faults, value.validate ?? {}, () => {
      const item = { ...(isPartial ? {} : fixed), ...fields, ...fixed };
      collection.replace(call, old, item);
      return sent(200, stringifyJson(item));
    });
  });

const get = onItem((_resource, _call, item) => sent(200, stringifyJson(item)));

const remove = onItem(({ collection }, call, item) => {
  collection.replace(call, item, undefined);
  return sent(204, '');
});

const listing =
  (wrap: ((call: Call) => string) | undefined): Action =>
  ({ collection, value }, call, ties) => {
    try {
      const items = collection.items(call).filter((item) => isTied(item, ties));
      const page = pageOf(items, call.request.query, value['page-size']);
      call.variables = new Map(Object.entries(page));
      return sent(200, wrap ? wrap(call) : stringifyJson(page.items), {
        'X-Total-Count': [String(page.total)],
      });
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      return refusal(400, error.message);
    }
  };

const ACTIONS = { get, create, replace: update(false), patch: update(true), delete: remove };

export type ActionName = keyof typeof ACTIONS | 'list';

/** The answer of one of a resource's routes. */
export const resourceKind =
  (resource: Resource, name: ActionName): Kind =>
  async ({ templates, limits }) => {
    const { envelope } = resource.value;
    const action =
      name === 'list'
        ? listing(
            envelope === undefined
              ? undefined
              : await templates.json(envelope, resource.place.at('envelope')),
          )
        : ACTIONS[name];
    const act = (call: Call): Soon<Delivery> => {
      const ties = tiesOf(resource, call);
      return typeof ties === 'function' ? ties : action(resource, call, ties);
    };
    return /^(?:create|replace|patch)$/.test(name)
      ? (call) => withBody(call, limits.requestBody, act)
      : act;
  };
