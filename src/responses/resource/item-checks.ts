import { type JsonMap, jsonTypeOf } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import type { ResourceConfig } from '../../config/schema/resource.js';
import type { MockRequest } from '../../http/request.js';
import type { Fault } from '../../matching/validation/faults.js';

export interface ItemChecks {
  create(request: MockRequest, item: JsonMap): Fault[];
  /** After a partial update, only the fields that it has `touched` can be at fault. */
  update(request: MockRequest, item: JsonMap, touched: string[] | undefined): Fault[];
}

/** The types that each field has, and the fields that all items have. */
function inferred(items: JsonMap[], managed: string[]): JsonMap {
  const names = [...new Set(items.flatMap(Object.keys))].filter((name) => !managed.includes(name));
  const holders = (name: string): JsonMap[] => items.filter((item) => Object.hasOwn(item, name));
  const typesOf = (name: string): string[] => [
    ...new Set(holders(name).map((item) => jsonTypeOf(item[name]))),
  ];
  const typed = names.filter((name) => typesOf(name).join() !== 'null');
  return {
    required: typed.filter(
      (name) => holders(name).length === items.length && !typesOf(name).includes('null'),
    ),
    properties: Object.fromEntries(typed.map((name) => [name, { type: typesOf(name) }])),
  };
}

/** `managed` are the fields that the resource fills in itself, which a client need never send. */
export async function compileItemChecks(
  { value: { validate }, place }: Located<ResourceConfig>,
  { items, managed, watched }: { items: JsonMap[]; managed: string[]; watched: Set<string> },
): Promise<ItemChecks> {
  if (!validate) return { create: () => [], update: () => [] };
  const { compileBodyCheck } = await import('../../matching/validation/validation.js');
  const compile = async (
    key: 'body' | 'create' | 'update' | 'infer',
  ): Promise<ItemChecks['create'][]> => {
    const schema = key === 'infer' ? validate.infer && inferred(items, managed) : validate[key];
    return schema ? [await compileBodyCheck(schema, place.at('validate', key), watched)] : [];
  };
  const shared = [...(await compile('infer')), ...(await compile('body'))];
  const faultsBy = async (key: 'create' | 'update'): Promise<ItemChecks['create']> => {
    const checks = [...shared, ...(await compile(key))];
    return (request, item) =>
      checks
        .flatMap((check) => check(request, item))
        .filter(
          ({ field, code }) => !managed.includes(field) || !/^required$|Properties$/.test(code),
        );
  };
  const [create, update] = [await faultsBy('create'), await faultsBy('update')];
  return {
    create,
    update: (request, item, touched) =>
      update(request, item).filter(
        ({ field }) =>
          !touched || !field || touched.some((name) => `${field}.`.startsWith(`${name}.`)),
      ),
  };
}
