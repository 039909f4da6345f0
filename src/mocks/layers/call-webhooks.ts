import { lengthOf } from '../../config/duration.js';
import type { Located } from '../../config/place.js';
import type { WebhookConfig } from '../../config/schema/webhook.js';
import { messageOf } from '../../config/user-error.js';
import type { Exchange } from '../../http/exchange.js';
import { headerValue, JSON_TYPE } from '../../http/headers.js';
import { andThen } from '../../http/soon.js';
import { typeOfText } from '../../http/text-type.js';
import { compileWhen } from '../../matching/conditions.js';
import type { Decide, Delivery } from '../../responses/kind.js';
import { spotAt } from '../../responses/templated-filters.js';
import type { Call } from '../../state/call.js';
import type { RenderBody } from '../../template/compile.js';
import { Templates } from '../../template/templates.js';
import { type Webhook, WebhookQueue } from '../../upstream/webhook-queue.js';
import type { Layer, MockParts } from './layer.js';

/** A webhook that is rendered, and waits for the answer to be sent. */
type Launch = (cause: Exchange) => void;

interface Compiled {
  needsBody: boolean;
  /** Gives nothing if its `when` does not hold. It never throws. */
  prepare(call: Call): Launch | undefined;
}

async function compileBody(
  { value, place }: Located<WebhookConfig>,
  templates: Templates,
): Promise<RenderBody> {
  if (value.template !== undefined) return templates.body(value.template, place.at('template'));
  if (value.json === undefined) return () => ({ text: value.raw ?? '', type: undefined });
  const json = await templates.json(value.json, place.at('json'));
  return (call) => ({ text: json(call), type: JSON_TYPE });
}

async function compileWebhook(config: Located<WebhookConfig>, mock: MockParts): Promise<Compiled> {
  const { value, place } = config;
  const { method = 'POST', timeout = 10_000 } = value;
  const queue = mock.lifetime.instanceOf(WebhookQueue);
  const templates = new Templates(mock.templating);
  const when = await compileWhen(value.when, spotAt(place, mock.templating));
  const urlFor = await templates.text(value.url, place.at('url'), 'url');
  const headersFor = await templates.headers(value.headers, place.at('headers'));
  const bodyFor = await compileBody(config, templates);
  const needsBody = templates.needsBody || when?.needsBody === true;

  const render = (call: Call): Launch | undefined => {
    if (needsBody && call.request.body.status !== 'loaded')
      throw new Error('the body is over "limits.request-body"');
    if (when && !when.test(call)) return undefined;
    const [url, headers] = [urlFor(call), headersFor(call)];
    const { text, type = typeOfText(text) } = bodyFor(
      call,
      headerValue(headers.lines, 'content-type'),
    );
    const body = text || !/^(?:GET|HEAD|DELETE)$/.test(method) ? Buffer.from(text) : undefined;
    const own = { url, method, headers, body, type: text ? type : undefined, cause: call.request };
    const delay = value.delay ? lengthOf(value.delay, call.random) : 0;
    const send: Webhook['send'] = (signal) => mock.upstream.request({ ...own, signal, timeout: 0 });
    return (cause) =>
      queue.add({
        cause,
        method,
        url,
        delay,
        timeout,
        size: body?.length ?? 0,
        send,
        isWanted: () => !call.memory.reset.hasCome,
      });
  };
  return {
    needsBody,
    prepare(call) {
      try {
        return call.state.attempt(() => render(call));
      } catch (error) {
        const failure = `It could not be rendered: ${messageOf(error)}`;
        return (cause) => queue.report({ cause, method, url: value.url, failure, duration: 0 });
      }
    },
  };
}

/** Webhooks are rendered with the answer, and so see the state as it left it. */
export const callWebhooks: Layer = async (mock, next) => {
  const { value, place, limits } = mock;
  if (!value.webhooks?.length) return next;
  const webhooks = await Promise.all(
    value.webhooks.map((one, at) =>
      compileWebhook({ value: one, place: place.at('webhooks', at) }, mock),
    ),
  );
  const loadsBody = webhooks.some(({ needsBody }) => needsBody);
  const decide: Decide = (call) =>
    andThen(next(call), (delivery): Delivery => {
      const launches = webhooks.flatMap(({ prepare }) => prepare(call) ?? []);
      return (exchange) => {
        exchange.webhooks = [];
        exchange.onClose(() => {
          if (exchange.servedBy !== 'error') for (const launch of launches) launch(exchange);
        });
        return delivery(exchange);
      };
    });
  return (call) => {
    const { body } = call.request;
    return loadsBody && body.status === 'unread'
      ? body.load(limits.requestBody).then(() => decide(call))
      : decide(call);
  };
};
