import { isMap, type JsonMap } from '../../config/json.js';
import { call, literal, printing, templateOf, verbatim } from '../translation/handlebars.js';
import { child, fieldsOf, isGiven, type Part } from '../translation/part.js';
import {
  amountAt,
  compact,
  entriesAt,
  isOn,
  listOrNothing,
  mapAt,
  mapOrNothing,
  type Reading,
  textAt,
  textsAt,
  wordAt,
} from './reading.js';

// A table's `response` says how its items, lists and errors are sent.

const KEYS = {
  timestamps: ['format', 'fields'],
  fields: ['inject', 'hide', 'rename', 'wrapAsList'],
  list: ['dataField', 'extraFields', 'metaFields', 'hideMeta'],
  create: ['status'],
  delete: ['status', 'body', 'preserve'],
  errors: ['wrap', 'fields', 'inject', 'typeMap', 'codeMap'],
};
const COUNTS = ['total', 'limit', 'offset', 'count'];
/** For each cause of a refusal, mockd's name for it and its status. */
const CAUSES = {
  invalid: { code: 'VALIDATION_ERROR', status: 400, hasId: false },
  missing: { code: 'NOT_FOUND', status: 404, hasId: true },
  duplicate: { code: 'CONFLICT', status: 409, hasId: true },
  full: { code: 'CAPACITY_EXCEEDED', status: 507, hasId: false },
};

const itemField = (name: string): string =>
  /^\w+$/.test(name) ? `@item.${name}` : call('lookup', ['@item', literal(name)]);

/** Data in which only the item's fields, as `slot` finds them, are filled in. */
export function literalData(value: unknown, slot?: RegExp): unknown {
  if (Array.isArray(value)) return value.map((one) => literalData(one, slot));
  if (isMap(value))
    return Object.fromEntries(
      Object.entries(value).map(([key, one]) => [verbatim(key), literalData(one, slot)]),
    );
  if (typeof value !== 'string') return value;
  const pieces = slot ? value.split(slot) : [value];
  return templateOf(pieces.map((text, at) => (at % 2 ? printing(itemField(text)) : { text })));
}

const constants = (part: Part, key: string): JsonMap =>
  literalData(fieldsOf(child(part, key))) as JsonMap;

export function timestampsFrom(response: Part): unknown {
  const [part, fields] = [child(response, 'timestamps'), child(response, 'fields')];
  const format = wordAt(part, 'format');
  if (format === 'none') return undefined;
  const nameOf = (usual: string): string | undefined =>
    textsAt(fields, 'hide').includes(usual)
      ? undefined
      : (textAt(child(part, 'fields'), usual) ?? usual);
  const [created, updated] = [nameOf('createdAt'), nameOf('updatedAt')];
  if (created === 'createdAt' && updated === 'updatedAt' && format !== 'unix') return true;
  return compact({ created, updated, format: format === 'unix' ? format : undefined });
}

function viewFrom(fields: Part): JsonMap | undefined {
  const wrapped = mapAt(fields, 'wrapAsList', (one, name) =>
    compact({
      object: 'list',
      data: templateOf([printing(call('or', [itemField(name), '(array)']))]),
      has_more: false,
      url: literalData(textAt(one, 'url'), /\{\{(\w+)\}\}/),
    }),
  );
  return mapOrNothing({
    rename: mapAt(fields, 'rename', ({ value }) => value),
    hide: listOrNothing(textsAt(fields, 'hide')),
    add: mapOrNothing({ ...wrapped, ...constants(fields, 'inject') }),
  });
}

function envelopeFrom(list: Part): JsonMap {
  const counts = Object.fromEntries(
    COUNTS.map((name) => [textAt(child(list, 'metaFields'), name) ?? name, `{{@${name}}}`]),
  );
  if (!isGiven(list)) return { data: '{{@items}}', meta: { ...counts, has_more: '{{@hasMore}}' } };
  const extra = constants(list, 'extraFields');
  for (const key of ['has_more', 'hasMore']) if (key in extra) extra[key] = '{{@hasMore}}';
  return {
    ...extra,
    [textAt(list, 'dataField') ?? 'data']: '{{@items}}',
    ...(!isOn(list, 'hideMeta') && counts),
  };
}

function errorsFrom(part: Part, table: string): JsonMap {
  const renames = entriesAt(part, 'fields');
  const bodyFor = ({ code, status, hasId }: (typeof CAUSES)['missing']): JsonMap => {
    const subject = { resource: verbatim(table), id: hasId ? '{{@id}}' : undefined };
    if (!isGiven(part)) return compact({ error: '{{@message}}', ...subject, statusCode: status });
    const facts: JsonMap = {
      message: '{{@message}}',
      ...subject,
      type: textAt(child(part, 'typeMap'), code),
      code: textAt(child(part, 'codeMap'), code),
    };
    const named = renames.map(([name, { value }]) => [
      String(value),
      Object.hasOwn(facts, name) ? facts[name] : undefined,
    ]);
    const body = compact({
      ...(named.length > 0 ? Object.fromEntries(named) : facts),
      ...constants(part, 'inject'),
    });
    const wrap = textAt(part, 'wrap');
    return wrap ? { [wrap]: body } : body;
  };
  return Object.fromEntries(Object.entries(CAUSES).map(([name, cause]) => [name, bodyFor(cause)]));
}

/** The keys of a resource. */
export function presentationFrom(response: Part, table: string, { losses }: Reading): JsonMap {
  losses.noteOthers(response, Object.keys(KEYS));
  for (const [key, known] of Object.entries(KEYS)) losses.noteOthers(child(response, key), known);
  return {
    envelope: envelopeFrom(child(response, 'list')),
    view: viewFrom(child(response, 'fields')),
    errors: errorsFrom(child(response, 'errors'), table),
  };
}

/** The keys of the route for one action. */
export function outcomeFrom(response: Part, action: string): JsonMap {
  if (action !== 'create' && action !== 'delete') return { action };
  const part = child(response, action);
  const code = amountAt(part, 'status');
  if (action === 'create') return compact({ action, code });
  const json = literalData(child(part, 'body').value ?? undefined, /\{\{item\.(\w+)\}\}/);
  // To keep the item is to look it up, and to answer as for a deletion.
  if (!isOn(part, 'preserve')) return compact({ action, code, json });
  return compact({ action: 'get', code: code ?? (json ? undefined : 204), json });
}
