import { type JsonMap, parseJson } from '../config/json.js';
import type { Place } from '../config/place.js';
import { isMethod } from '../config/schema/http.js';
import { didYouMean } from '../config/suggest.js';
import { messageOf } from '../config/user-error.js';

const SETTINGS = ['delay', 'throttle', 'fault', 'header', 'patch'];
const FORM = `Write it as 'GET /cart 500 delay=2s' or '/users @users.json'.`;
/** A word that is neither path nor body. `patch=` is not one: its JSON is read as a body is. */
const WORD = '(\\d{3}|forward|(?!patch=)[a-z-]+=\\S+)';

function bodyOf(text: string, place: Place): JsonMap {
  if (text.startsWith('@')) return { file: text.slice(1) };
  const isPatch = text.startsWith('patch=');
  if (!isPatch && !/^[{[]/.test(text)) return text ? { raw: text } : {};
  try {
    return isPatch ? { patch: parseJson(text.slice('patch='.length)) } : { json: parseJson(text) };
  } catch (error) {
    place.error(
      `this is not valid JSON: ${messageOf(error)}. Put names and texts in "double quotes".`,
    );
    return {};
  }
}

/** Takes the words from both ends, and leaves the body between them. */
function splitWords(text: string): [words: string[], body: string] {
  const words: string[] = [];
  let body = text;
  for (const edge of [`^${WORD}(?:\\s+|$)`, `\\s+(?!\\d{3}$|forward$)${WORD}(?<![}\\]"])$`]) {
    for (let found = body.match(edge); found; found = body.match(edge)) {
      words.push(found[1] as string);
      body = body.replace(new RegExp(edge), '');
    }
  }
  return [words, body];
}

function responseOf(text: string, place: Place): JsonMap {
  const [words, body] = splitWords(text);
  const response = bodyOf(body, place);
  const [first = '', ...rest] = body.split(/\s+/);
  if (SETTINGS.includes(first) && rest.length === 1)
    place.warn(`"${body}" is sent as the body. For the setting, write ${first}=${rest[0]}.`);
  const headers: Record<string, string[]> = {};
  for (const word of words) {
    const [key = '', value] = word.split(/=(.*)/s);
    if (value === undefined)
      Object.assign(response, key === 'forward' ? { forward: true } : { code: key });
    else if (key === 'header') {
      const [name = '', content = ''] = value.split(/:(.*)/s);
      headers[name] = [...(headers[name] ?? []), content];
      response.headers = headers;
    } else if (SETTINGS.includes(key)) response[key] = value;
    else
      place.error(
        `unknown setting "${key}". ${didYouMean(key, SETTINGS, `Use ${SETTINGS.join(', ')}.`)}`,
      );
  }
  return response;
}

/**
 * Reads `[METHOD] PATH [CODE] [setting=value…] [body]` as a mock. Where the real API is at hand,
 * a delay or throttle alone applies to its answer.
 */
export function parseMockFlag(text: string, place: Place, forwards: boolean): JsonMap | undefined {
  const [first = '', afterFirst = ''] = text.trim().split(/\s+(.*)/s);
  const methods = first.split(',');
  const hasMethod = methods.every(isMethod) || (/^[a-z,]+$/i.test(first) && afterFirst[0] === '/');
  const [path, rest = ''] = hasMethod ? afterFirst.split(/\s+(.*)/s) : [first, afterFirst];
  if (!path || /^\d{3}$/.test(path)) {
    place.error(`the mock has no path. ${FORM}`);
    return undefined;
  }
  const response = responseOf(rest, place);
  const keys = Object.keys(response);
  const onlySlows = keys.length > 0 && keys.every((key) => key === 'delay' || key === 'throttle');
  if (onlySlows && forwards) response.forward = true;
  return { method: hasMethod ? methods : undefined, path, response };
}
