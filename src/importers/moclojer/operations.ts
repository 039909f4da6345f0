import { existsSync } from 'node:fs';
import type { Foreign } from '../../config/format.js';
import { isMap, type JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { readNamedData } from '../../config/read-file.js';
import { notImplemented } from '../../config/stand-in.js';
import { didYouMean } from '../../config/suggest.js';
import { openDescription } from '../openapi/description.js';
import { type Operation, operationsOf } from '../openapi/operations.js';
import { child, entriesOf, isGiven, type Part } from '../translation/part.js';
import { isEdn, readEdn } from './edn.js';
import type { Source } from './external-body.js';
import { answerOf, RESPONSE_KEYS } from './response.js';

function readMocks({ options, place, watched }: Foreign): Part | undefined {
  const file = options['mocks-file'];
  if (!file) {
    const remedy = 'Name it with --mocks-file, or with "mocks-file" in an include.';
    place.error(`moclojer serves an OpenAPI document from a file of mocks. ${remedy}`);
    return undefined;
  }
  watched.add(file);
  const mocks =
    isEdn(file) && existsSync(file)
      ? readEdn(file, place.problems)
      : readNamedData(file, place, watched);
  if (!mocks || !isGiven(mocks) || isMap(mocks.value)) return mocks;
  mocks.place.error('a file of mocks is a map from each operationId to its response.');
  return undefined;
}

function answerFor({ id, part, failure }: Operation, mocks: Part, source: Source) {
  if (failure) return { response: notImplemented(failure) };
  const mock = id === undefined ? undefined : child(mocks, id);
  if (mock?.value === undefined) {
    source.losses.note(part.place, 'the file of mocks lacks this operation, so it answers null.');
    return { response: { json: null } };
  }
  source.losses.noteOthers(mock, RESPONSE_KEYS);
  return answerOf(mock, source);
}

/** One mock for each operation of an OpenAPI document, with its response from a file of mocks. */
export async function mockedOperations(document: Foreign): Promise<Located<JsonMap>[]> {
  const mocks = readMocks(document);
  // moclojer ignores the servers, and so their base path.
  const options = { 'base-path': '' };
  const description = mocks && (await openDescription({ ...document, options }));
  if (!mocks || !description) return [];
  const { losses } = description;
  const operations = operationsOf(description);
  const ids = new Set(operations.flatMap(({ id }) => id ?? []));
  for (const [id, { place }] of entriesOf(mocks).filter(([key]) => !ids.has(key))) {
    const remedy = didYouMean(id, ids, '');
    losses.note(place.asKey(), `no operation has the id "${id}". ${remedy}`.trim());
  }
  const result: Located<JsonMap>[] = [];
  for (const operation of operations) {
    const { method, route, part } = operation;
    const value = {
      ...(method && { method }),
      path: route.path,
      ...(Object.keys(route.queries).length > 0 && { queries: route.queries }),
      ...(await answerFor(operation, mocks, { document, losses })),
    };
    result.push({ value, place: part.place });
  }
  losses.report();
  return result;
}
