import type { Foreign, Imported, Importer } from '../../config/format.js';
import { freeName } from '../../config/free-name.js';
import type { JsonMap } from '../../config/json.js';
import { notImplemented } from '../../config/stand-in.js';
import { child, fieldsOf } from '../translation/part.js';
import { type Description, openDescription } from './description.js';
import { driftOf } from './drift.js';
import { chosen, type Operation, operationsOf, parametersOf } from './operations.js';
import { covers } from './paths.js';
import { matches } from './preferences.js';
import { responsesOf } from './responses.js';
import { validationOf } from './validation.js';

const unlessEmpty = (key: string, value: JsonMap): JsonMap =>
  Object.keys(value).length > 0 ? { [key]: value } : {};

/** An id is sent in a header, and no two mocks can have the same. */
function idOf({ id, part }: Operation, taken: Set<string>, { losses }: Description): JsonMap {
  const plain = id
    ?.normalize('NFKD')
    .replace(/[^\x20-\x7e]/g, '')
    .trim();
  const own = plain && freeName(plain, (one) => taken.has(one));
  if (id && own !== id) {
    const reason = own === plain ? 'is not plain ASCII' : 'appears twice';
    const outcome = own ? `"${own}"` : 'derived from its path';
    losses.note(
      part.place.at('operationId'),
      `"${id}" ${reason}, so this mock's id is ${outcome}.`,
    );
  }
  if (own) taken.add(own);
  return own ? { id: own } : {};
}

/** `/pets/{id}` must not answer for `/pets/mine` when that one is left to the real API. */
function matchingOf({ method, route }: Operation, leftOut: Operation[]): JsonMap {
  const covered = leftOut
    .filter((other) => other.method === method && covers(route, other.route))
    .map((other) => other.route.pattern);
  return {
    ...(method && { method }),
    path: route.path,
    ...unlessEmpty('queries', route.queries),
    ...(covered.length > 0 && { when: `not ${matches('path', `^(${covered.join('|')})/?$`)}` }),
  };
}

function answersOf(operation: Operation, description: Description): JsonMap {
  const { losses, options } = description;
  const { part, failure } = operation;
  const standIn = (reason: string): JsonMap => ({ response: notImplemented(reason), drift: false });
  if (failure) return standIn(failure);
  if (Object.keys(fieldsOf(child(part, 'callbacks'))).length > 0)
    losses.note(part.place.at('callbacks'), 'callbacks are not sent. A mock can have "webhooks".');

  const drift = (): JsonMap =>
    driftOf(operation, parametersOf(operation, description), description);
  const translate = (): JsonMap => ({
    ...(options.validate &&
      unlessEmpty(
        'validate',
        validationOf(operation, parametersOf(operation, description), description),
      )),
    ...unlessEmpty(
      'drift',
      losses.attempt(drift, 'The examples of this request are not used.', () => ({})),
    ),
    responses: responsesOf(part, description),
  });
  return losses.attempt(translate, 'What needs it answers 501.', standIn);
}

function noteUnserved(operations: Operation[], { root, losses }: Description): void {
  const { place } = root;
  if (Object.keys(fieldsOf(child(root, 'webhooks'))).length > 0)
    losses.note(place.at('webhooks'), 'webhooks are requests that the API makes, and get no mock.');
  else if (operations.length === 0)
    losses.note(place.at('paths'), 'the document has no operations, so nothing is mocked.');

  const seen = new Set<string>();
  for (const { method, route, part } of operations) {
    const shape = JSON.stringify([method, route.pattern, route.queries]);
    if (seen.has(shape))
      losses.note(part.place, `an earlier operation also matches ${route.path}, and wins.`);
    seen.add(shape);
  }
}

/** The keys that make an operation's answer, where a dialect has its own. */
export type Answers = (operation: Operation, description: Description) => JsonMap | undefined;

export async function mocksOf(document: Foreign, ownAnswers?: Answers): Promise<Imported> {
  const description = await openDescription(document);
  if (!description) return { mocks: [] };
  const all = operationsOf(description);
  const wanted = new Set(chosen(all, description));
  const leftOut = all.filter((operation) => !wanted.has(operation));
  const ids = new Set<string>();
  const mocks = [...wanted].map((operation) => {
    const { summary, description: details } = fieldsOf(operation.part);
    const [about] = String(summary || details || '')
      .trim()
      .split('\n');
    const value = {
      ...idOf(operation, ids, description),
      ...(about && { description: about }),
      ...matchingOf(operation, leftOut),
      ...(ownAnswers?.(operation, description) ?? answersOf(operation, description)),
    };
    return { value, place: operation.part.place };
  });
  noteUnserved([...wanted], description);
  description.losses.report();
  return { mocks };
}

/** One mock for each operation of an OpenAPI 2.0, 3.0 or 3.1 document. */
export const importOpenApi: Importer = (document) => mocksOf(document);
