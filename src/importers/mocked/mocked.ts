import type { Foreign, Importer } from '../../config/format.js';
import { isMap, type JsonMap } from '../../config/json.js';
import { verbatim } from '../translation/handlebars.js';
import { Losses } from '../translation/losses.js';
import {
  child,
  either,
  entriesOf,
  isGiven,
  itemsOf,
  oneOrMoreOf,
  type Part,
  textOf,
  Untranslatable,
} from '../translation/part.js';
import { whenOf } from './conditions.js';

interface Reading extends Pick<Foreign, 'locate'> {
  losses: Losses;
  delay: string | undefined;
}

const NO_CONDITION_HOLDS = { code: 404, raw: 'Unable to select response for input' };

function bodyOf(body: Part, { locate, losses }: Reading): JsonMap {
  const { value } = body;
  if (!isGiven(body)) return {};
  if (Array.isArray(value)) {
    if (value.every((byte) => Number.isInteger(byte) && byte >= 0 && byte < 256))
      return { base64: Buffer.from(value).toString('base64') };
  } else if (!isMap(value)) return { raw: textOf(body) };
  const file = either(body, 'include', 'file');
  const name = textOf(file);
  if (name === undefined)
    throw new Untranslatable(
      body.place,
      'a body is a text, a list of bytes, or "include" and a file.',
    );
  losses.noteOthers(body, ['include', 'file']);
  return { file: locate(verbatim(name), file.place) };
}

function responseOf(condition: Part, reading: Reading): JsonMap {
  const { losses, delay } = reading;
  const response = child(condition, 'response');
  if (!isGiven(response))
    throw new Untranslatable(condition.place, 'the condition has no "response".');
  losses.noteOthers(condition, ['type', 'with', 'and', 'or', 'response']);
  losses.noteOthers(response, ['status', 'headers', 'body']);
  const when = whenOf(condition, losses)?.replace(/^\(([^()]*)\)$/, '$1');
  const body = bodyOf(child(response, 'body'), reading);
  const headers = entriesOf(child(response, 'headers')).map(([name, one]) => [
    name,
    verbatim(textOf(one) ?? ''),
  ]);
  if (Object.keys(body).length > 0 && !headers.some(([name]) => /^content-type$/i.test(name ?? '')))
    headers.push(['Content-Type', 'application/octet-stream']);
  return {
    ...(when && { when }),
    code: child(response, 'status').value ?? 200,
    ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
    ...(delay && { delay }),
    ...body,
  };
}

function answersOf(route: Part, reading: Reading): JsonMap {
  const conditions = oneOrMoreOf(child(route, 'conditions'));
  const all = conditions.map((one) => responseOf(one, reading));
  const last = all.findIndex(({ when }) => when === undefined);
  const hidden = last < 0 ? undefined : conditions[last + 1];
  if (hidden)
    reading.losses.note(
      hidden.place,
      'the condition before this always holds, so this is never used.',
    );
  const responses = last < 0 ? [...all, NO_CONDITION_HOLDS] : all.slice(0, last + 1);
  return responses.length > 1 ? { responses } : { response: responses[0] };
}

function mockOf(route: Part, reading: Reading): JsonMap {
  const { losses } = reading;
  losses.noteOthers(route, ['path', 'methods', 'conditions', 'enable_cors']);
  noteCors(route, losses);
  const methods = oneOrMoreOf(child(route, 'methods')).map((one) => textOf(one)?.toUpperCase());
  const isOptions = methods.join() === 'OPTIONS';
  return {
    ...(methods.length > 0 && { method: methods.length > 1 ? methods : methods[0] }),
    path: textOf(child(route, 'path'))?.replace(/(?<=\/)(?:\{\*(\w+)\}|\*(\w+))$/, '{$1$2*}'),
    ...losses.answering(() =>
      answersOf(route, isOptions ? { ...reading, delay: undefined } : reading),
    ),
  };
}

function noteCors(holder: Part, losses: Losses): void {
  const cors = child(holder, 'enable_cors');
  if (textOf(cors) === 'true') losses.noteOrigins({ ...cors, value: '*' });
}

function delayOf(options: Part): string | undefined {
  const min = Number(textOf(child(options, 'min_response_delay_ms')) ?? 0);
  const max = Number(textOf(child(options, 'max_response_delay_ms')) ?? min);
  if (max > min) return `${min}ms..${max}ms`;
  return min === 0 ? undefined : `${min}ms`;
}

const OPTIONS = [
  'address',
  'port',
  'enable_cors',
  'min_response_delay_ms',
  'max_response_delay_ms',
];

export const importMocked: Importer = (document) => {
  const losses = new Losses();
  const [options, routes] = [child(document, 'options'), child(document, 'routes')];
  if (!Array.isArray(routes.value)) routes.place.error('a mocked file has a list of "routes".');
  losses.noteOthers(document, ['options', 'routes']);
  losses.noteOthers(options, OPTIONS);
  losses.noteAddress(child(options, 'address'));
  noteCors(options, losses);

  const reading = { locate: document.locate, losses, delay: delayOf(options) };
  const mocks = itemsOf(routes).map((route) => ({
    value: mockOf(route, reading),
    place: route.place,
  }));
  const port = child(options, 'port');
  losses.report();
  const from = isGiven(port) ? { from: `http://localhost:${textOf(port)}` } : {};
  return { mocks, mapping: { value: from, place: port.place } };
};
