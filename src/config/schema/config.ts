import { isIP } from 'node:net';
import * as z from 'zod';
import { parseAddress, withoutBrackets } from '../address.js';
import { methods } from './http.js';
import { mapping, origins } from './mapping.js';
import { stateSettings } from './state.js';
import { expecting, list, oneOrMore, section } from './structures.js';
import {
  choice,
  count,
  data,
  duration,
  exactly,
  filePath,
  flag,
  leaf,
  name,
  numberWhere,
  port,
  positiveDuration,
  seed,
  size,
} from './values.js';

const listenAddress = leaf<string>({
  expected: 'an IP address such as 0.0.0.0',
  json: { type: 'string' },
  read: (text) => {
    const address = withoutBrackets(text.trim());
    return isIP(address) || address === 'localhost' ? address : undefined;
  },
});

const proxyUrl = leaf<string>({
  expected: 'a URL such as http://corp-proxy:8080',
  json: { type: 'string' },
  read: (text) => {
    const withScheme = text.includes('://') ? text : `http://${text}`;
    return parseAddress(withScheme) && URL.canParse(withScheme) ? withScheme : undefined;
  },
});

const admin = section('"admin"', () => ({
  port: port.optional().describe('Default: 4290, or a free port if that is busy.'),
  token: name.optional().describe('Required as a bearer token. Needed beyond loopback.'),
  origins: origins.optional().describe('Web origins that may call the admin API.'),
}));

const tls = section('"tls"', () => ({
  dir: filePath.optional().describe("Where the local CA lives. Default: the user's config folder."),
  cert: filePath.optional().describe('Your own certificate, in place of the local CA.'),
  key: filePath.optional(),
  'client-auth': choice('none', 'request', 'require', 'verify-if-given', 'require-and-verify')
    .optional()
    .describe('Mutual TLS. Default: none, or require-and-verify beside any other client- key.'),
  'client-ca': oneOrMore(filePath)
    .optional()
    .describe("The authorities of clients' certificates. Default: the local CA."),
  'client-names': oneOrMore(name)
    .optional()
    .describe('Only certificates with one of these common or alternative names; * is any text.'),
  'client-units': oneOrMore(name).optional().describe('Only certificates with one of these OUs.'),
}));

const cacheConfig = section('"cache-config"', () => ({
  methods: methods.optional().describe('Default: GET.'),
  'expiration-time': duration.optional().describe('Default: 30m.'),
  'max-size': size.optional().describe('Default: 100mb.'),
  'clear-time': duration.optional().describe('Has no effect.'),
}));

const limits = section('"limits"', () => ({
  'request-body': size.optional().describe('The most that a mock inspects. Default: 10mb.'),
  'patched-body': size.optional().describe('The largest answer to patch. Default: 64mb.'),
  'template-output': size.optional().describe('The most that a template makes. Default: 10mb.'),
  'state-keys': count.optional().describe('The most names in the state. Default: 10000.'),
  'state-size': size.optional().describe('The size of the whole state, as JSON. Default: 50mb.'),
  'script-time': positiveDuration.optional().describe('For one run of a script. Default: 2s.'),
  'script-memory': size.optional().describe('For running scripts. Default: 64mb.'),
  'journal-entries': numberWhere(
    'a whole number, 0 or more',
    (value) => Number.isInteger(value) && value >= 0,
  )
    .optional()
    .describe('The exchanges kept for each scope. Default: 1000.'),
  'journal-body': size.optional().describe('What the journal keeps of a body. Default: 512kb.'),
  'journal-size': size.optional().describe('The size of all journals together. Default: 32mb.'),
  'scope-idle': positiveDuration
    .optional()
    .describe('How long an unused scope lasts. Default: 1h.'),
  'recorded-body': size.optional().describe('For a recording or a HAR file. Default: 32mb.'),
  upload: size.optional().describe('What "store-uploads" takes of one request. Default: 1gb.'),
}));

const shape = {
  $schema: data.optional(),
  listen: oneOrMore(listenAddress)
    .optional()
    .describe('Addresses to bind. Default: 127.0.0.1 and ::1.'),
  admin: z
    .union([flag, admin], expecting('false, or a map with port, token or origins'))
    .optional(),
  proxy: z
    .union([exactly(false), z.literal('').transform(() => undefined), proxyUrl], {
      ...expecting('a URL such as http://corp-proxy:8080, or false'),
    })
    .optional()
    .describe('A company proxy. Default: HTTP_PROXY, HTTPS_PROXY and NO_PROXY.'),
  tls: tls.optional(),
  state: stateSettings.optional().describe('Where the state is kept, and what it holds at first.'),
  seed: seed.optional().describe('Makes every random choice repeatable.'),
  scenario: name.optional().describe('The scenario that is active at start.'),
  watch: z
    .union([flag, choice('poll')], expecting('true, false or poll'))
    .optional()
    .describe('Reload when the config changes. "poll" is for mounts that send no events.'),
  limits: limits.optional(),
  'cache-config': cacheConfig.optional(),
  debug: flag.optional(),
  'http-port': port.optional().describe('The port of every http "from" that names none.'),
  'https-port': port.optional().describe('The port of every https "from" that names none.'),
  'cert-file': filePath.optional().describe('The same as tls.cert.'),
  'key-file': filePath.optional().describe('The same as tls.key.'),
};

const IN_A_MAPPING = 'It belongs in an entry of "mappings".';
const misplaced = {
  ...Object.fromEntries(['from', 'to', 'mode', 'cors', 'mocks'].map((key) => [key, IN_A_MAPPING])),
  port: 'The port is part of a mapping\'s "from".',
};

/** The keys that belong at the top of a config, or that people put there. */
export const SETTING_KEYS = [...Object.keys(shape), ...Object.keys(misplaced)];

/** The top level, with its mappings not yet checked. */
export const settings = section(
  'the config',
  () => ({ ...shape, mappings: list(data).optional() }),
  misplaced,
);

const shortMapping = z
  .record(z.string().regex(/\/\/|:\d/), z.string())
  .meta({ minProperties: 1, maxProperties: 1 }) as z.ZodType<unknown, ShortMapping>;
type ShortMapping = Record<`${string}//${string}`, string>;

/** The whole config: the source of its public type and of the JSON Schema for editors. */
export const config = section('the config', () => ({
  ...shape,
  mappings: list(z.union([mapping, shortMapping])),
}));

export type Settings = z.output<typeof settings>;
export type ConfigInput = z.input<typeof config>;
