import { didYouMean } from '../../config/suggest.js';
import { child, entriesOf, fieldsOf, itemsOf } from '../translation/part.js';
import type { Description } from './description.js';
import type { Part } from './part.js';
import { basePathOf, type Route, routeOf } from './paths.js';
import { isReference } from './references.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];
const OTHER_KEYS = ['$ref', 'summary', 'description', 'servers', 'parameters'];

export interface Operation {
  part: Part;
  /** The path item that holds it. */
  item: Part;
  /** Absent for a path whose operations cannot be read. */
  method?: string;
  route: Route;
  id?: string;
  tags: string[];
  /** Why it cannot be read. */
  failure?: string;
}

function operationsAt(template: string, written: Part, description: Description): Operation[] {
  const { references, losses } = description;
  const routeFor = (...holders: Part[]): Route =>
    routeOf(basePathOf(holders, description), template);
  const orStandIn = (part: Part, method: string | undefined, read: () => Operation[]) =>
    losses.attempt(read, 'What needs it answers 501.', (failure): Operation[] => [
      { part, item: written, method, route: routeFor(written), tags: [], failure },
    ]);

  const operationsIn = (item: Part): Operation[] =>
    entriesOf(item).flatMap(([key, one]) => {
      if (!METHODS.includes(key.toLowerCase())) {
        if (!OTHER_KEYS.includes(key) && !key.startsWith('x-'))
          losses.note(one.place, `"${key}" is ignored. ${didYouMean(key, METHODS, '')}`.trim());
        return [];
      }
      const method = key.toUpperCase();
      return orStandIn(one, method, () => {
        const part = references.follow(one);
        const { operationId } = fieldsOf(part);
        const id = operationId === undefined ? undefined : String(operationId);
        const tags = [fieldsOf(part).tags ?? []].flat().map(String);
        return [{ part, item, method, route: routeFor(part, item), id, tags }];
      });
    });
  const referred = isReference(written)
    ? orStandIn(written, undefined, () => operationsIn(references.follow(written)))
    : [];
  return [...operationsIn(written), ...referred];
}

export function operationsOf(description: Description): Operation[] {
  const { root, references, losses } = description;
  const written = child(root, 'paths');
  const paths = losses.attempt(
    () => references.follow(written),
    'No operation can be read without it.',
    (reason) => {
      written.place.error(`the paths cannot be read. ${reason}`);
      return { ...written, value: {} };
    },
  );
  return entriesOf(paths)
    .filter(([template]) => !template.startsWith('x-'))
    .flatMap(([template, item]) => operationsAt(template, item, description));
}

function checkNames(kind: string, wanted: string[], known: Set<string>, root: Part): void {
  const listed = [...known].slice(0, 12).join(', ') + (known.size > 12 ? ' and more' : '');
  const fallback = known.size > 0 ? `Use ${listed}.` : 'None has one.';
  for (const name of wanted.filter((one) => !known.has(one))) {
    const remedy = didYouMean(name, known, fallback);
    root.place.at('paths').error(`no operation has the ${kind} "${name}". ${remedy}`, 'key');
  }
}

/** The operations that have one of the chosen tags or ids. With no choice, all of them. */
export function chosen(all: Operation[], { options, root }: Description): Operation[] {
  if (!options.tags && !options.operations) return all;
  const { tags = [], operations: ids = [] } = options;
  checkNames('tag', tags, new Set(all.flatMap((one) => one.tags)), root);
  checkNames('id', ids, new Set(all.flatMap(({ id }) => id ?? [])), root);
  // One that cannot be read may be among them, and so must not reach the real API.
  return all.filter(
    (one) => one.failure || ids.includes(one.id ?? '') || one.tags.some((t) => tags.includes(t)),
  );
}

export interface Parameter {
  name: string;
  location: string;
  isRequired: boolean;
  part: Part;
  schema: Part;
}

/** Those of the path item, unless the operation has its own of the same name. */
export function parametersOf({ part, item }: Operation, description: Description): Parameter[] {
  const written = [item, part].flatMap((holder) => itemsOf(child(holder, 'parameters')));
  const all = written.map((one): Parameter => {
    const own = description.references.follow(one);
    const { name, in: location, required, schema, type } = fieldsOf(own);
    return {
      name: String(name),
      location: String(location),
      isRequired: required === true,
      part: own,
      schema: schema === undefined && type !== undefined ? own : child(own, 'schema'),
    };
  });
  return [...new Map(all.map((one) => [`${one.location} ${one.name}`, one])).values()];
}
