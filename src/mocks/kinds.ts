import type { KindName, ResponseConfig } from '../config/schema/response.js';
import { fault } from '../responses/fault.js';
import { forward } from '../responses/forward.js';
import { json } from '../responses/json.js';
import type { Kind } from '../responses/kind.js';
import { base64, raw } from '../responses/raw.js';
import { template } from '../responses/template.js';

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
};

const NAMES = Object.keys(KINDS) as KindName[];

/** A response that names no kind has an empty body. */
export const kindOf = (response: ResponseConfig): Kind =>
  KINDS[NAMES.find((name) => response[name] !== undefined) ?? 'raw'];
