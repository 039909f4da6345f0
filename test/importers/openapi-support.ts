import { join } from 'node:path';
import { stringify } from 'yaml';
import { call } from '../support/client.js';
import { folderWith, serve } from '../support/servers.js';

export const text = { type: 'string' };
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const object = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
});
export const json = (media) => ({ content: { 'application/json': media } });
export const giving = (media, more = {}) => ({ ...more, responses: { 200: json(media) } });
export const document = (paths, more = {}) => ({ openapi: '3.0.3', paths, ...more });

/** `api.yaml` and a config that includes it, with any other files. */
export const filesOf = (api, options = {}, others = {}) => ({
  'api.yaml': stringify(api),
  'mockover.yaml': stringify({ include: { file: 'api.yaml', ...options } }),
  ...others,
});

export async function serveApi(api, { to, files, ...options } = {}) {
  const folder = folderWith(filesOf(api, {}, files));
  const served = await serve({ to, include: { file: join(folder, 'api.yaml'), ...options } });
  return {
    ...served,
    warnings: served.app.prepared.warnings.map(
      ({ where, message }) => `${where.replace(/^.*[/\\]/, '')} ${message}`,
    ),
    get: (path, headers) => call(served.url + path, { headers }),
  };
}

/** Bodies that are generated for a schema. */
export async function drawsOf(schema, schemas = {}, more = {}) {
  const api = document(
    { '/it': { get: giving({ schema }) } },
    { components: { schemas }, ...more },
  );
  const { get, warnings } = await serveApi(api);
  if (warnings.length > 0) throw new Error(warnings.join('\n'));
  const bodies = [];
  while (bodies.length < 20) bodies.push((await get('/it')).json());
  return bodies;
}
