import { call } from '../support/client.js';
import { serveMocks } from '../support/servers.js';

/** Serves one template at every path, and asks for it once. */
export async function answerOf(template, { url = '/', type, json, ...request } = {}) {
  const headers = type ? { 'Content-Type': type } : {};
  const proxy = await serveMocks({ path: '/*', response: { template, headers } });
  const body = json === undefined ? request.body : JSON.stringify(json);
  return call(proxy.url + url, {
    ...request,
    body,
    method: request.method ?? (body === undefined ? 'GET' : 'POST'),
    headers: {
      ...(json !== undefined && { 'Content-Type': 'application/json' }),
      ...request.headers,
    },
  });
}

export const render = async (template, request) => (await answerOf(template, request)).text;
