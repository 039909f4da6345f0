import { translate } from './support.js';

/** The text of a .mock file. */
export const reply = (body = '', ...headers) =>
  ['HTTP/1.1 200 OK', ...headers, '', body].join('\n');

export const status = (code, body = '') => `HTTP/1.1 ${code} Whatever\n\n${body}\n`;

export const PLAIN = 'Content-Type: text/plain';

/** Reads the folder `mocks`. */
export const MOCKS = { entry: 'mocks' };

/** What one file at /it becomes, without its method and path. */
export async function translateOne(text, others = {}) {
  const { mocks, warnings } = await translate({ 'mocks/it/GET.mock': text, ...others }, MOCKS);
  const { method, path, ...answer } = mocks[0];
  return { answer, warnings };
}

/** Serves one text for GET and POST at /it, and gives that URL. */
export async function serveOne(serve, text, others = {}) {
  const files = { 'mocks/it/GET.mock': text, 'mocks/it/POST.mock': text, ...others };
  return `${(await serve(files, MOCKS)).url}/it`;
}
