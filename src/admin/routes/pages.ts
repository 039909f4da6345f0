import { readFile } from 'node:fs/promises';
import { builtFile } from '../../config/built-file.js';
import { HttpError } from '../../http/http-error.js';
import { typeOfFile } from '../../http/send-file.js';
import { type Reply, type Route, route } from '../route.js';

async function built(name: string): Promise<Reply> {
  const body = await readFile(builtFile(name)).catch(() => {
    throw new HttpError(404, `The package has no ${name}.`);
  });
  return { body, headers: { 'Content-Type': typeOfFile(name) } };
}

/** These hold nothing of the user's, so a browser gets them before it has the token. */
export const pageRoutes: Route[] = [
  route('GET', '/', () => built('dashboard/index.html')),
  route('GET', '/assets/{file}', ({ params: { file = '' } }) => {
    if (!/^\w[\w.-]*$/.test(file)) throw new HttpError(404, 'The dashboard has no such file.');
    return built(`dashboard/${file}`);
  }),
  route('GET', '/openapi.json', () => built('openapi.json')),
];
