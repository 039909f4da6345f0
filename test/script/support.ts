import { call } from '../support/client.js';
import { serve } from '../support/servers.js';

/** Serves each script at the path of its name. */
export const serveScripts = (scripts, settings = {}, mapping = {}) =>
  serve(
    {
      ...mapping,
      mocks: Object.entries(scripts).map(([id, script]) => ({
        id,
        path: `/${id}`,
        response: { script },
      })),
    },
    settings,
  );

/** The answer of one script to one request. */
export async function answerTo(script, options) {
  const { url } = await serveScripts({ it: script });
  return call(`${url}/it`, options);
}

/** The value of an expression, by way of JSON. */
export async function resultOf(expression, options) {
  const answer = await answerTo(`res.setBody([${expression}])`, options);
  if (answer.status !== 200) throw new Error(answer.text);
  return answer.json()[0];
}

export const messageIn = (answer) => `${answer.status} ${answer.json().message}`;

export const failureOf = async (script, options) => messageIn(await answerTo(script, options));

export const posting = (body, type = 'application/json') => ({
  method: 'POST',
  body,
  headers: { 'Content-Type': type },
});
