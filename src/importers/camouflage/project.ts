import { existsSync } from 'node:fs';
import type { Imported } from '../../config/format.js';
import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { displayPath } from '../../config/read-file.js';
import type { Losses } from '../translation/losses.js';
import { child, isGiven, type Part, textOf } from '../translation/part.js';
import { filesIn, mocksAmong } from './folder.js';
import type { Sources } from './sources.js';

const SERVERS = [
  { name: 'http', scheme: 'http', port: 8080 },
  { name: 'https', scheme: 'https', port: 8443 },
  { name: 'http2', scheme: 'https', port: 8081 },
];

/** Those that are read, and those that change no answer. */
const KEYS = [
  ...['protocols', 'mocksDir', 'http', 'https', 'http2', 'origins', 'ssl', 'cache', 'validation'],
  ...['ext_helpers', 'ext_data_source', 'injection', 'enableCors', 'compression'],
  ...['loglevel', 'log', 'mode', 'cpus', 'monitoring', 'backup'],
];

function isEnabled(section: Part): boolean {
  const { value = true } = child(section, 'enable');
  return isGiven(section) && Boolean(value) && value !== 'false';
}

function noteLosses(config: Part, protocols: Part, losses: Losses): void {
  const note = (part: Part, message: string): void => {
    if (isEnabled(part)) losses.note(part.place, message);
  };
  losses.noteOthers(config, KEYS);
  losses.noteOrigins(child(config, 'origins'));
  note(child(config, 'cache'), 'answers are not cached.');
  note(child(config, 'validation'), 'nothing is validated. For that, include the OpenAPI file.');
  note(child(config, 'ext_helpers'), 'custom helpers are not run. Each use of one has a warning.');
  for (const name of ['grpc', 'thrift', 'soap'])
    note(child(protocols, name), `its ${name} mocks are not translated.`);
}

function mocksAt(folder: Part, fallback: string, sources: Sources): Located<JsonMap>[] {
  const root = sources.foreign.locate(textOf(folder) ?? fallback, folder.place);
  if (!existsSync(root)) sources.losses.note(folder.place, `${displayPath(root)} does not exist.`);
  return mocksAmong(filesIn(root, sources.foreign), root, sources);
}

function listenerOf(
  section: Part,
  scheme: string,
  usual: number,
  losses: Losses,
): Located<JsonMap> {
  const given = child(section, 'port');
  const port = Number(textOf(given) ?? usual);
  const isPort = Number.isInteger(port) && port >= 0 && port < 65_536;
  if (!isPort) losses.note(given.place, `this is no port, so ${usual} is used.`);
  return {
    value: { from: `${scheme}://localhost:${isPort ? port : usual}` },
    place: section.place,
  };
}

/** The config's own certificate, if it is there. Otherwise our local CA makes one. */
function tlsOf(ssl: Part, { foreign }: Sources): Pick<Imported, 'settings'> {
  const [cert, key] = [child(ssl, 'cert'), child(ssl, 'key')].map((part) => {
    const name = textOf(part);
    return name && foreign.locate(name, part.place);
  });
  const isThere = cert && key && existsSync(cert) && existsSync(key);
  return isThere ? { settings: { value: { tls: { cert, key } }, place: ssl.place } } : {};
}

/** The config.yml of the original, or the config.json of the rewrite, which has no `protocols`. */
export function importProject(config: Part, sources: Sources): Imported {
  const { losses } = sources;
  const isOriginal = isGiven(child(config, 'protocols'));
  const protocols = isOriginal ? child(config, 'protocols') : config;
  noteLosses(config, protocols, losses);

  const ws = child(protocols, 'ws');
  const enabled = SERVERS.filter(({ name }) => isEnabled(child(protocols, name)));
  const servers = enabled.length > 0 || isEnabled(ws) ? enabled : SERVERS.slice(0, 1);
  const http = child(protocols, 'http');
  const folder = isOriginal ? child(http, 'mocks_dir') : child(config, 'mocksDir');
  const mocks = servers.length > 0 ? mocksAt(folder, './mocks', sources) : [];
  const mappings = servers.map(({ name, scheme, port }) => ({
    ...listenerOf(child(protocols, name), scheme, port, losses),
    mocks,
  }));
  if (isEnabled(ws)) {
    const sockets = mocksAt(child(ws, 'mocks_dir'), './ws_mocks', sources);
    mappings.push({ ...listenerOf(ws, 'http', 8082, losses), mocks: sockets });
  }
  const [first, ...others] = mappings;
  const isSecure = servers.some(({ scheme }) => scheme === 'https');
  return {
    mocks: first?.mocks ?? [],
    ...(first && { mapping: first }),
    others,
    ...(isSecure && tlsOf(child(config, 'ssl'), sources)),
  };
}
