import { isMap, type JsonMap } from '../../config/json.js';
import { verbatim } from '../translation/handlebars.js';
import {
  child,
  entriesOf,
  isGiven,
  oneOrMoreOf,
  type Part,
  textOf,
  Untranslatable,
} from '../translation/part.js';
import { bodyOf, isTypeImplied } from './body.js';
import { BARE_STATUSES, REDIRECTS, type Setting } from './setting.js';

function headersOf(headers: Part): JsonMap {
  if (isGiven(headers) && !isMap(headers.value))
    throw new Untranslatable(headers.place, '"headers" must be a map of names to values.');
  const entries = entriesOf(headers)
    .filter(([, part]) => isGiven(part))
    .map(([name, part]) => {
      const lines = oneOrMoreOf(part).map((one) => {
        const line = textOf(one);
        if (line !== undefined) return verbatim(line);
        throw new Untranslatable(one.place, `the header ${name} must be a text.`);
      });
      return [name, lines.length === 1 ? lines[0] : lines];
    });
  return Object.fromEntries(entries);
}

function withContent(response: Part, setting: Setting): JsonMap {
  const headers = headersOf(child(response, 'headers'));
  const body = bodyOf(child(response, 'body'), setting);
  if (body) {
    // The body's type replaces this one spelling of the header, and no other.
    if (headers['content-type'] !== undefined && headers['content-type'] !== body.type) {
      const message = 'the type of the body replaces "content-type". Write it as "Content-Type".';
      setting.losses.note(response.place.at('headers', 'content-type'), message);
    }
    delete headers['content-type'];
    const isStated = Object.keys(headers).some((name) => /^content-type$/i.test(name));
    if (!isStated && !isTypeImplied(body)) headers['Content-Type'] = verbatim(body.type);
  }
  return { ...(Object.keys(headers).length > 0 && { headers }), ...body?.content };
}

export function responseOf(response: Part, setting: Setting): JsonMap {
  const { losses } = setting;
  const status = textOf(child(response, 'status')) ?? '';
  if (!/^[2-5]\d\d$/.test(status))
    throw new Untranslatable(
      response.place.at('status'),
      'a response needs a "status" from 200 to 599.',
    );
  const code = Number(status);
  losses.noteOthers(response, ['status', 'headers', 'body', 'url']);
  const drop = (...keys: string[]): void => {
    for (const key of keys.filter((one) => isGiven(child(response, one))))
      losses.note(response.place.at(key), `"${key}" is not sent with a ${code}, as in Voodoo.`);
  };

  if (REDIRECTS.includes(code)) {
    const url = textOf(child(response, 'url'));
    if (!url) throw new Untranslatable(response.place, `a ${code} needs a "url".`);
    drop('headers', 'body');
    return { code, headers: { Location: verbatim(url) } };
  }
  drop('url');
  if (BARE_STATUSES.includes(code)) {
    drop('headers', 'body');
    return { code };
  }
  const content = withContent(response, setting);
  return code === 200 && Object.keys(content).length > 0 ? content : { code, ...content };
}
