import { join } from 'node:path';
import { parse } from 'yaml';
import { prepare } from '../../src/app/prepare.js';
import { forImport, nativeYamlOf } from '../../src/cli/import.js';
import { noInputs } from '../../src/config/inputs.js';
import { folderWith, run, upstream } from '../support/servers.js';

const textOf = (content) =>
  typeof content === 'string' || Buffer.isBuffer(content)
    ? content
    : JSON.stringify(content, null, 2);

/** Writes the files, and gives the path of `entry`: by default the first of them. */
function written(files, entry = Object.keys(files)[0]) {
  const texts = Object.entries(files).map(([name, content]) => [name, textOf(content)]);
  const folder = folderWith(Object.fromEntries(texts));
  return { folder, path: join(folder, entry) };
}

const tidy = (problems) =>
  problems.map(({ where, message }) => `${where.replace(/^.*[/\\]/, '')} ${message}`);

/** What `mockover import` makes of a file, with the mocks of its first mapping as `mocks`. */
export async function translate(files, { entry, ...options } = {}) {
  const { folder, path } = written(files, entry);
  const inputs = noInputs();
  const prepared = await prepare(forImport({ source: path, options }), inputs);
  const yaml = nativeYamlOf(prepared, inputs, folder);
  const config = parse(yaml, { maxAliasCount: -1 });
  const { mocks } = config.mappings?.[0] ?? config;
  return { folder, yaml, config, mocks, warnings: tidy(prepared.warnings) };
}

/** Serves a file over a real API that answers "real", each mapping on a free port. */
export async function serveForeign(files, { entry, ...options } = {}) {
  const { folder, path } = written(files, entry);
  const api = await upstream();
  const server = await run(path, {}, { options, adjust: (config) => onLoopback(config, api) });
  return { ...server, folder, api, warnings: tidy(server.app.prepared.warnings) };
}

/** The same, by way of the YAML that `mockover import` prints. */
export async function serveImported(files, options) {
  const { yaml } = await translate(files, options);
  return serveForeign({ 'imported.yaml': yaml, ...files });
}

function onLoopback({ mappings }, { port }) {
  for (const { value } of mappings) {
    value.from = { ...value.from, port: 0 };
    if (!value.from.protocol) value.to = { scheme: 'http', host: '127.0.0.1', port, path: '' };
  }
}
