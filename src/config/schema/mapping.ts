import * as z from 'zod';
import { parseHost } from '../address.js';
import { grpcSettings } from './grpc.js';
import { headers } from './http.js';
import { include } from './include.js';
import { mock } from './mock.js';
import { mqttSettings } from './mqtt.js';
import { rateLimit } from './rate-limit.js';
import { resource } from './resource.js';
import { upstreamUrl } from './response.js';
import { expecting, list, names, oneOrMore, section } from './structures.js';
import {
  choice,
  data,
  delay,
  duration,
  filePath,
  flag,
  leaf,
  name,
  nonEmpty,
  statusCode,
  url,
} from './values.js';

const path = nonEmpty('a path such as /api');

/** `*`, `null`, or an origin in which `*` stands for one label of the host, or for the port. */
const origin = leaf<string>({
  expected: 'an origin such as https://app.example.com (no path), or "*"',
  json: { type: 'string' },
  read: (text) => {
    const lower = text.trim().toLowerCase().replace(/\/$/, '');
    if (!/^(?:\*|null|[a-z][a-z\d+.-]*:\/\/[^/\s?#]+)$/.test(lower)) return undefined;
    return lower.replace(/^(http:.*):80$|^(https:.*):443$/, '$1$2');
  },
});

export const origins = oneOrMore(origin);

const host = leaf<string>({
  expected: 'a host name, without scheme or port',
  json: { type: 'string' },
  read: (text) => parseHost(text.trim()),
});

const cors = z.union(
  [flag, section('"cors"', () => ({ origins: origins.optional() }))],
  expecting('false, or a map with "origins"'),
);

const upstream = section('"upstream"', () => ({
  timeout: duration.optional().describe('How long to wait for an answer. Default: 60s; 0: no end.'),
  ca: filePath.optional().describe('A PEM file of further certificate authorities to trust.'),
  insecure: flag.optional().describe("Do not verify the upstream's certificate."),
  headers: headers.optional().describe('Headers to set on every forwarded request.'),
  'response-headers': headers.optional().describe('Headers to set on every real answer.'),
  'preserve-host': flag.optional().describe("Send the client's Host."),
  'preserve-origin': flag.optional().describe("Send the client's Origin and Referer."),
  'preserve-headers': oneOrMore(name)
    .optional()
    .describe('Response headers to pass on untouched, such as Location.'),
}));

const staticFolder = section('a static folder', () => ({
  path,
  dir: filePath,
  index: filePath.optional().describe('The page for paths that name no file.'),
}));

const statics = z.union(
  [list(staticFolder), names(filePath)],
  expecting('a list of {path, dir, index}, or a map of paths to folders'),
);

const rewrite = section('a rewrite', () => ({
  from: path,
  to: path,
  host: upstreamUrl.optional(),
}));

const optionsHandling = section('"options-handling"', () => ({
  disabled: flag.optional().describe('Do not answer preflights.'),
  headers: headers.optional(),
  code: statusCode.optional(),
}));

const har = z.union(
  [
    filePath,
    section('"har"', () => ({ file: filePath, 'capture-secure-headers': flag.optional() })),
  ],
  expecting('a file name, or a map with "file"'),
);

const recording = section('"offline"', () => ({
  dir: filePath,
  keep: oneOrMore(name).optional().describe('Headers, queries and fields not to redact, or "*".'),
  redact: oneOrMore(name).optional().describe('Further ones to redact.'),
}));

export type RecordingConfig = z.output<typeof recording>;

const offline = z.union(
  [filePath.transform((dir): RecordingConfig => ({ dir })), recording],
  expecting('a folder, or a map with "dir"'),
);

export const fromUrl = url('a URL such as http://localhost:3000');
export const mode = choice('strict', 'fallback');

const shape = {
  name: name.optional(),
  from: fromUrl.describe('Where to listen.'),
  to: upstreamUrl.optional().describe('The real API.'),
  mode: mode
    .optional()
    .describe('What unmocked requests get. Default: fallback with "to", strict without.'),
  hosts: oneOrMore(host).optional().describe('Further host names to answer to.'),
  cors: cors.optional(),
  'options-handling': optionsHandling.optional(),
  delay: delay.optional().describe('Added to every answer of this mapping.'),
  'rate-limit': rateLimit.optional().describe('For all requests of this mapping.'),
  resources: list(resource).optional().describe('REST collections that remember.'),
  upstream: upstream.optional(),
  include: include.optional().describe('Files with more mocks.'),
  statics: statics.optional(),
  rewrites: list(rewrite).optional(),
  cache: oneOrMore(path).optional(),
  har: har.optional().describe('A file to write all traffic to.'),
  offline: offline
    .optional()
    .describe('A folder of real answers, to serve while the upstream is down.'),
  grpc: grpcSettings.optional().describe('For a grpc:// mapping: its protos.'),
  mqtt: mqttSettings.optional().describe('For an mqtt:// mapping: its users and its messages.'),
};

/** A mapping whose mocks are not yet checked, so that a mistake in one hides no other. */
export const mappingSettings = section('a mapping', () => ({
  ...shape,
  mocks: list(data).optional(),
  scripts: list(data).optional(),
}));

export const mapping = section('a mapping', () => ({
  ...shape,
  mocks: list(mock).optional(),
  scripts: list(data).optional().describe('Lua handlers are not run: their routes answer 501.'),
}));

export type MappingConfig = z.output<typeof mappingSettings>;

/** `statics` in its long form. */
export const staticFoldersOf = ({
  statics: given = [],
}: Pick<MappingConfig, 'statics'>): z.output<typeof staticFolder>[] =>
  Array.isArray(given) ? given : Object.entries(given).map(([at, dir]) => ({ path: at, dir }));
