import type { KindName, ResponseConfig } from '../config/schema/response.js';
import { fault } from '../responses/fault.js';
import { forward } from '../responses/forward.js';
import { json } from '../responses/json.js';
import type { Dialect, Kind } from '../responses/kind.js';
import { base64, raw } from '../responses/raw.js';
import { template } from '../responses/template.js';

/** For an answer that only a mapping of its own protocol can give. */
const onlyOn =
  (protocol: string): Kind =>
  (setting) => {
    const remedy = `Move the mock to a mapping with "from: ${protocol}://localhost".`;
    setting.place.at(protocol).error(`this mapping does not speak ${protocol}. ${remedy}`, 'key');
    return raw(setting);
  };

/** Every kind of answer. Those that bring a library are loaded when a config uses them. */
const KINDS: Record<KindName, Kind> = {
  raw,
  base64,
  json,
  template,
  file: async (setting) => (await import('../responses/file.js')).file(setting),
  url: async (setting) => (await import('../responses/url.js')).url(setting),
  fake: async (setting) => (await import('../responses/fake.js')).fake(setting),
  script: async (setting) => (await import('../responses/script.js')).script(setting),
  'script-file': async (setting) => (await import('../responses/script.js')).scriptFile(setting),
  handler: async (setting) => (await import('../responses/handler.js')).handler(setting),
  forward,
  patch: async (setting) => (await import('../responses/patch/patch.js')).patch(setting),
  fault,
  sse: async (setting) => (await import('../protocols/sse/sse.js')).sse(setting),
  chunked: async (setting) => (await import('../protocols/chunked.js')).chunked(setting),
  websocket: async (setting) =>
    (await import('../protocols/websocket/websocket.js')).websocket(setting),
  graphql: async (setting) => (await import('../protocols/graphql/graphql.js')).graphql(setting),
  soap: async (setting) => (await import('../protocols/soap/soap.js')).soap(setting),
  grpc: onlyOn('grpc'),
  mqtt: onlyOn('mqtt'),
};

const NAMES = Object.keys(KINDS) as KindName[];

/** A response that names no kind has an empty body. */
export function kindOf(response: ResponseConfig, dialect: Dialect | undefined): Kind {
  const name = NAMES.find((one) => response[one] !== undefined) ?? 'raw';
  return dialect ? dialect.kindFor(name, KINDS[name]) : KINDS[name];
}
