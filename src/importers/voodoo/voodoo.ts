import type { Importer } from '../../config/format.js';
import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { notImplemented } from '../../config/stand-in.js';
import { Losses } from '../translation/losses.js';
import { inTheirOrder } from '../translation/order.js';
import { child, either, isGiven, type Part, Untranslatable } from '../translation/part.js';
import { endpointsOf } from './endpoints.js';
import { responseOf } from './response.js';
import { graphqlFilters, graphqlRoute, httpRoute } from './route.js';
import { fileSource, inlineSource, scriptResponse } from './script.js';
import type { Setting } from './setting.js';
import { TemplateFolder } from './template-folder.js';

type Mock = Located<JsonMap>;

/** In the order in which they win. */
const ANSWERS = ['javascript', 'javascriptFile', 'response'];

/** The answer is beside the selector, or inside it as Voodoo's manual has it. */
function answerOf(endpoint: Part, selector: Part, setting: Setting): Mock {
  const [chosen, ...others] = ANSWERS.flatMap((key) =>
    [endpoint, selector].map((holder) => ({ key, ...child(holder, key) })).filter(isGiven),
  );
  if (!chosen)
    throw new Untranslatable(endpoint.place, `an endpoint needs one of ${ANSWERS.join(', ')}.`);
  for (const { key, place } of others)
    setting.losses.note(place, `"${key}" is ignored beside "${chosen.key}", as in Voodoo.`);
  if (chosen.key === 'response')
    return { value: { response: responseOf(chosen, setting) }, place: endpoint.place };

  // A script's mock stands where its code does, so that a failure names the author's line.
  const { value, place } =
    chosen.key === 'javascript' ? inlineSource(chosen) : fileSource(chosen, setting);
  return { value: { response: scriptResponse(value, chosen.place, setting) }, place };
}

function withAnswer(route: JsonMap, endpoint: Part, selector: Part, setting: Setting): Mock {
  const { value, place } = setting.losses.attempt(
    () => answerOf(endpoint, selector, setting),
    'Its route answers 501.',
    (reason): Mock => ({ value: { response: notImplemented(reason) }, place: endpoint.place }),
  );
  return { value: { ...route, ...value }, place };
}

function httpMocks(endpoint: Part, setting: Setting): Mock[] {
  const http = child(endpoint, 'http');
  setting.losses.noteOthers(endpoint, ['http', ...ANSWERS]);
  setting.losses.noteOthers(http, ['api', ...ANSWERS]);
  const translate = (): Mock[] => [withAnswer(httpRoute(http), endpoint, http, setting)];
  return setting.losses.attempt(translate, 'The endpoint is left out.', () => []);
}

/** Apart if its selector is at fault: it then takes the requests that no other one does. */
function graphqlMock(endpoint: Part, setting: Setting): { mock: Mock; isSound: boolean } {
  const graphql = either(endpoint, 'graphQL', 'graphql');
  const route = graphqlRoute(graphql);
  setting.losses.noteOthers(endpoint, ['graphQL', 'graphql', ...ANSWERS]);
  setting.losses.noteOthers(graphql, ['method', 'operations', 'operation', 'query', ...ANSWERS]);
  return setting.losses.attempt<{ mock: Mock; isSound: boolean }>(
    () => {
      const filtered = { ...route, ...graphqlFilters(graphql) };
      return { mock: withAnswer(filtered, endpoint, graphql, setting), isSound: true };
    },
    'GraphQL requests that no other endpoint takes get 501.',
    (reason) => {
      const value = { ...route, response: notImplemented(reason) };
      return { mock: { value, place: endpoint.place }, isSound: false };
    },
  );
}

/** Endpoints that each name one operation cannot compete, and so need no priorities. */
const inOrder = (mocks: Mock[]): Mock[] =>
  mocks.every(({ value }) => typeof value.graphql === 'string') ? mocks : inTheirOrder(mocks);

export const importVoodoo: Importer = (document) => {
  const { locate, watched, watchFolder } = document;
  const [losses, templates] = [new Losses(), new TemplateFolder(document)];
  const setting: Setting = { locate, watched, watchFolder, losses, templates };
  const [http, graphql, faulty]: [Mock[], Mock[], Mock[]] = [[], [], []];
  for (const endpoint of endpointsOf(document)) {
    if (isGiven(child(endpoint, 'http'))) http.push(...httpMocks(endpoint, setting));
    else if (isGiven(either(endpoint, 'graphQL', 'graphql'))) {
      const { mock, isSound } = graphqlMock(endpoint, setting);
      (isSound ? graphql : faulty).push(mock);
    } else losses.note(endpoint.place, 'this has neither "http" nor "graphQL", and is left out.');
  }
  losses.report();
  return {
    mocks: [...http, ...inOrder([...graphql, ...faulty])],
    mapping: { value: { from: 'http://localhost:8080' }, place: document.place },
  };
};
