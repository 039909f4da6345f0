import { type JsonMap, stringifyJson } from '../../config/json.js';
import type { Located, Place } from '../../config/place.js';
import type { ResourceConfig, RouteConfig } from '../../config/schema/resource.js';
import { headerChanges, JSON_TYPE } from '../../http/headers.js';
import type { Call, Render } from '../../state/call.js';
import type { Templates } from '../../template/templates.js';
import type { Delivery } from '../kind.js';
import { refusal } from '../refusal.js';
import { wholeBody } from '../whole-body.js';
import type { Page } from './listing.js';

const STATUSES = { invalid: 400, missing: 404, duplicate: 409, full: 507 };

type Cause = keyof typeof STATUSES;
type Headers = Record<string, string[]>;

/** How one route of a resource words what it has done. */
export interface Answers {
  /** `usual` is the status, unless the route has its own. With 204 the item is not sent. */
  item(call: Call, item: JsonMap, usual: number, headers?: Headers): Delivery;
  page(call: Call, page: Page): Delivery;
  refuse(call: Call, cause: Cause, message: string, id?: unknown): Delivery;
}

const sent = (code: number, text: string, headers: Headers = {}): Delivery =>
  wholeBody({ code, changes: headerChanges(headers) }, text, JSON_TYPE);

const having = (call: Call, variables: object): Call =>
  Object.assign(call, { variables: new Map(Object.entries(variables)) });

async function compileView(
  { value: { view }, place }: Located<ResourceConfig>,
  templates: Templates,
): Promise<(call: Call, item: JsonMap) => JsonMap> {
  if (!view) return (_, item) => item;
  const { rename = {}, hide = [], add = {} } = view;
  const names = new Map(Object.entries(rename));
  const added = await templates.data(add, place.at('view', 'add'));
  return (call, item) => {
    const shown = Object.entries(item)
      .map(([name, value]) => [names.get(name) ?? name, value] as const)
      .filter(([name]) => !hide.includes(name));
    return { ...Object.fromEntries(shown), ...(added(having(call, { item })) as JsonMap) };
  };
}

export async function compileAnswers(
  resource: Located<ResourceConfig>,
  route: Located<RouteConfig>,
  templates: Templates,
): Promise<Answers> {
  const { value, place } = resource;
  const { action, code, json } = route.value;
  const compiled = async (given: unknown, at: Place): Promise<Render<string> | undefined> =>
    given === undefined ? undefined : templates.json(given, at);
  const envelope = action === 'list' ? value.envelope : undefined;
  const wrap =
    (await compiled(json, route.place.at('json'))) ??
    (await compiled(envelope, place.at('envelope')));
  const show = await compileView(resource, templates);
  const errors = new Map<string, Render<string> | undefined>();
  for (const [cause, body] of Object.entries(value.errors ?? {}))
    errors.set(cause, await compiled(body, place.at('errors', cause)));

  return {
    item(call, item, usual, headers) {
      if (wrap) {
        const text = wrap(having(call, { item: show(call, item) }));
        return sent(code ?? (usual === 204 ? 200 : usual), text, headers);
      }
      return sent(code ?? usual, usual === 204 ? '' : stringifyJson(show(call, item)), headers);
    },
    page(call, page) {
      const items = page.items.map((item) => show(call, item));
      const text = wrap ? wrap(having(call, { ...page, items })) : stringifyJson(items);
      return sent(code ?? 200, text, { 'X-Total-Count': [String(page.total)] });
    },
    refuse(call, cause, message, id) {
      const own = errors.get(cause);
      const status = STATUSES[cause];
      return own ? sent(status, own(having(call, { message, id }))) : refusal(status, message);
    },
  };
}
