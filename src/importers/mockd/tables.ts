import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { didYouMean } from '../../config/suggest.js';
import { child, isGiven, type Part, Untranslatable } from '../translation/part.js';
import { withSlash } from './paths.js';
import {
  amountAt,
  compact,
  listAt,
  listOrNothing,
  type Reading,
  textAt,
  wordAt,
} from './reading.js';
import type { Route } from './routes.js';
import { literalData, outcomeFrom, presentationFrom, timestampsFrom } from './transforms.js';
import { tableValidation } from './validation.js';

const KEYS = [
  'name',
  'basePath',
  'idField',
  'idStrategy',
  'idPrefix',
  'maxItems',
  'parentField',
  'seedData',
  'validation',
  'response',
  'workspace',
];
const ID_TYPES = new Map([
  ['uuid', 'uuid'],
  ['ulid', 'ulid'],
  ['prefix', 'hex'],
  ['short', 'hex'],
  ['sequence', 'digits'],
]);
const METHODS = {
  list: 'GET',
  create: 'POST',
  get: 'GET',
  replace: 'PUT',
  patch: 'PATCH',
  delete: 'DELETE',
};
const ACTIONS = ['list', 'get', 'create', 'update', 'patch', 'delete'];

const LISTING = {
  'page-size': 100,
  order: 'desc',
  cursors: { after: 'starting_after', before: 'ending_before' },
  'ignore-queries': [
    'cursor',
    'page_size',
    'page_token',
    'sort_by',
    'order_by',
    'exclude',
    'select',
    'format',
    'pretty',
    'api_version',
    'idempotency_key',
    'request_id',
  ],
};

/** Serves a file's tables, at their `basePath` and on the routes that are bound to them. */
export class Tables {
  readonly resources: Located<JsonMap>[] = [];
  readonly #byName = new Map<string, Part>();
  /** The routes of the resource for each table, or for each `response` that overrides a table's. */
  readonly #bound = new Map<unknown, JsonMap[]>();

  constructor(
    tables: Part[],
    private readonly reading: Reading,
  ) {
    for (const table of tables) {
      reading.losses.noteOthers(table, KEYS);
      const path = textAt(table, 'basePath');
      const name = textAt(table, 'name') ?? path;
      if (name && !this.#byName.has(name)) this.#byName.set(name, table);
      else {
        reading.losses.note(table.place, 'the table has no "name" of its own, so it is left out.');
        continue;
      }
      if (!path) continue;
      const response = child(table, 'response');
      const isUsual = !isGiven(child(response, 'create')) && !isGiven(child(response, 'delete'));
      const routes = Object.entries(METHODS).map(([action, method]) => ({
        method,
        ...outcomeFrom(response, action),
      }));
      this.#add(name, response, { path: withSlash(path), routes: isUsual ? undefined : routes });
    }
  }

  /** Throws if the route cannot be served from a table. */
  bind({ value, place }: Route, binding: Part): void {
    this.reading.losses.noteOthers(binding, ['mock', 'table', 'action', 'operation', 'response']);
    const action = wordAt(binding, 'action') ?? '';
    if (action === 'custom')
      throw new Untranslatable(binding.place, 'custom operations are not run.');
    if (!ACTIONS.includes(action))
      throw new Untranslatable(
        binding.place.at('action'),
        `the action "${action}" is not known. Use ${ACTIONS.join(', ')}.`,
      );
    const name = textAt(binding, 'table') ?? '';
    const table = this.#byName.get(name);
    if (!table) {
      const remedy = didYouMean(name, this.#byName.keys(), 'Add it to "tables".');
      throw new Untranslatable(binding.place.at('table'), `there is no table "${name}". ${remedy}`);
    }
    const isForOne = action !== 'list' && action !== 'create';
    if (typeof value.path !== 'string' || (isForOne && !/[{*]|\/:/.test(value.path)))
      throw new Untranslatable(
        place,
        `"${action}" needs a "path"${isForOne ? ' with a parameter for the id' : ''}.`,
      );

    const isOwn = isGiven(child(binding, 'response'));
    const response = child(isOwn ? binding : table, 'response');
    const key = isOwn ? binding : table;
    const routes = this.#bound.get(key) ?? [];
    if (routes.length === 0) this.#add(name, response, { routes });
    this.#bound.set(key, routes);
    routes.push({ ...outcomeFrom(response, action === 'update' ? 'replace' : action), ...value });
  }

  noteUnused(): void {
    const served = new Set(this.resources.map(({ value }) => value.name));
    for (const [name, { place }] of this.#byName) {
      if (!served.has(name))
        this.reading.losses.note(
          place,
          `"${name}" has no "basePath" or binding, so it is not served.`,
        );
    }
  }

  #add(name: string, response: Part, { path, routes }: JsonMap): void {
    const table = this.#byName.get(name) as Part;
    const strategy = wordAt(table, 'idStrategy') ?? 'uuid';
    if (!ID_TYPES.has(strategy)) {
      const message = `the id strategy "${strategy}" is not known, so ids are UUIDs.`;
      this.reading.losses.note(table.place.at('idStrategy'), message);
    }
    const idField = textAt(table, 'idField');
    const isSeeded = this.resources.some(({ value }) => value.name === name);
    const isNested = typeof path !== 'string' || /\/[:{]/.test(path);
    const value = compact({
      name,
      path,
      'id-field': idField === 'id' ? undefined : idField,
      'id-type': ID_TYPES.get(strategy) ?? 'uuid',
      'id-prefix': strategy === 'prefix' ? textAt(table, 'idPrefix') : undefined,
      'parent-field': isNested ? textAt(table, 'parentField') : undefined,
      'max-items': amountAt(table, 'maxItems'),
      timestamps: timestampsFrom(child(table, 'response')),
      'typed-forms': true,
      ...LISTING,
      ...presentationFrom(response, name, this.reading),
      validate: tableValidation(child(table, 'validation'), this.reading),
      routes,
      data: isSeeded
        ? undefined
        : listOrNothing(listAt(table, 'seedData').map((one) => literalData(one.value))),
    });
    this.resources.push({ value, place: table.place });
  }
}
