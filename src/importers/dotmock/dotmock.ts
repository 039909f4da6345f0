import type { Foreign, Imported, Importer } from '../../config/format.js';
import type { JsonMap } from '../../config/json.js';
import { type Answers, mocksOf } from '../openapi/openapi.js';
import { Losses } from '../translation/losses.js';
import { child, isGiven, oneOrMoreOf, textOf } from '../translation/part.js';
import { BEHAVIOUR_KEYS, behaviourOf } from './behaviour.js';
import { isEndpoint, isProject } from './recognise.js';

/** A star in the middle is one segment and two are any number. At the end, both are the rest. */
function withWildcards(path: string): string {
  let count = 0;
  return path.replace(/(?<=\/)(?:\*|%2A){1,2}(?=\/|$)/g, (stars, at: number) => {
    if (at + stars.length === path.length) return '*';
    return /^(?:\*|%2A)$/.test(stars) ? `{any${++count}}` : `{any${++count}:.+}`;
  });
}

const ownAnswers: Answers = ({ part, route }, { losses, options }) => {
  const behaviour = child(part, 'x-dotmock');
  if (!isGiven(behaviour)) return undefined;
  losses.noteOthers(behaviour, BEHAVIOUR_KEYS);
  const answers = losses.answering(() => behaviourOf(behaviour, losses, options.validate));
  return { path: withWildcards(route.path), ...answers };
};

function importEndpoints(document: Foreign): Imported {
  const losses = new Losses();
  const mocks = oneOrMoreOf(document).map((endpoint) => {
    losses.noteOthers(endpoint, [
      'method',
      'path',
      'id',
      'name',
      'summary',
      'description',
      ...BEHAVIOUR_KEYS,
    ]);
    const value: JsonMap = {
      method: textOf(child(endpoint, 'method'))?.toUpperCase() ?? 'GET',
      path: withWildcards(textOf(child(endpoint, 'path')) ?? ''),
      ...losses.answering(() => behaviourOf(endpoint, losses, document.options.validate)),
    };
    return { value, place: endpoint.place };
  });
  losses.report();
  return { mocks };
}

/** An OpenAPI document whose operations have `x-dotmock`, or a file of endpoints. */
export const importDotMock: Importer = (document) => {
  if (isProject(document.value)) {
    const remedy = "Name the API's OpenAPI document, with its x-dotmock keys, instead.";
    document.place.error(
      `this is a dotMock project file, whose rules have no published form. ${remedy}`,
    );
    return { mocks: [] };
  }
  return [document.value].flat().some(isEndpoint)
    ? importEndpoints(document)
    : mocksOf(document, ownAnswers);
};
