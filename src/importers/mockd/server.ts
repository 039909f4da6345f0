import type { JsonMap } from '../../config/json.js';
import { child, isGiven, type Part } from '../translation/part.js';
import {
  amountAt,
  compact,
  isOff,
  isOn,
  listOrNothing,
  mapOrNothing,
  numberAt,
  pathsAt,
  type Reading,
  textAt,
  textsAt,
  wordAt,
} from './reading.js';

const HTTP_PORT = 4280;
const HTTPS_PORT = 4283;
const CERTIFICATE_KEYS = ['certFile', 'keyFile', 'autoGenerateCert'];
const KEYS = [
  'httpPort',
  'httpsPort',
  'managementPort',
  'maxLogEntries',
  'maxBodySize',
  'host',
  'tls',
  'mtls',
  'cors',
  'rateLimit',
];

/** Settings that are lost unless they have their default, and what to do about each. */
const FIXED: [key: string, usual: string, remedy: string][] = [
  ['adminPort', '4290', 'Pass --admin-port.'],
  ['logRequests', 'true', 'Pass --quiet.'],
  ['readTimeout', '30', ''],
  ['writeTimeout', '30', ''],
];

function noteLosses(server: Part, { losses }: Reading): void {
  losses.noteOthers(server, [...KEYS, ...CERTIFICATE_KEYS, ...FIXED.map(([key]) => key)]);
  losses.noteAddress(child(server, 'host'));
  for (const [key, usual, remedy] of FIXED) {
    if ((wordAt(server, key) ?? usual) !== usual)
      losses.note(server.place.at(key), `"${key}" is ignored. ${remedy}`.trim());
  }
  const cors = child(server, 'cors');
  if (isOff(cors, 'enabled')) {
    losses.note(cors.place, 'CORS stays on for local pages. A config can say "cors: false".');
    return;
  }
  losses.noteOrigins(child(cors, 'allowOrigins'));
  const details = ['allowMethods', 'allowHeaders', 'exposeHeaders', 'allowCredentials', 'maxAge'];
  losses.noteOthers(cors, ['enabled', 'allowOrigins', ...details]);
  if (details.some((key) => isGiven(child(cors, key))))
    losses.note(
      cors.place,
      'a page that may call can use any method and header, with credentials.',
    );
}

function rateLimitFrom(part: Part, { losses }: Reading): JsonMap | undefined {
  if (!isOn(part, 'enabled')) return undefined;
  losses.noteOthers(part, ['enabled', 'requestsPerSecond', 'burstSize', 'trustedProxies']);
  return compact({
    rate: `${amountAt(part, 'requestsPerSecond') ?? 1000}/s`,
    burst: amountAt(part, 'burstSize') ?? 2000,
    'trusted-proxies': listOrNothing(textsAt(part, 'trustedProxies')),
  });
}

function clientAuthFrom(part: Part, reading: Reading): JsonMap {
  const mode = wordAt(part, 'clientAuth') ?? 'none';
  if (!isOn(part, 'enabled') || mode === 'none') return {};
  reading.losses.noteOthers(part, [
    'enabled',
    'clientAuth',
    'caCertFile',
    'caCertFiles',
    'allowedCNs',
    'allowedOUs',
  ]);
  return {
    'client-auth': mode,
    'client-ca': listOrNothing(
      ['caCertFile', 'caCertFiles'].flatMap((key) => pathsAt(part, key, reading)),
    ),
    'client-names': listOrNothing(textsAt(part, 'allowedCNs')),
    'client-units': listOrNothing(textsAt(part, 'allowedOUs')),
  };
}

/** All listeners share one certificate: the first that is named, or else the local CA's. */
function certificateFrom(holders: Part[], reading: Reading): JsonMap {
  const [first, ...others] = holders.filter(
    (one) => textAt(one, 'certFile') && !isOn(one, 'autoGenerateCert'),
  );
  if (!first) return {};
  for (const { place } of others.filter(
    (one) => textAt(one, 'certFile') !== textAt(first, 'certFile'),
  ))
    reading.losses.note(place.at('certFile'), `all ports use the certificate at ${first.place}.`);
  return {
    cert: pathsAt(first, 'certFile', reading)[0],
    key: pathsAt(first, 'keyFile', reading)[0],
  };
}

/** Older files have the keys of `tls` right in `serverConfig`. */
function tlsOf(server: Part): Part | undefined {
  const tls = child(server, 'tls');
  if (isGiven(tls)) return isOn(tls, 'enabled') ? tls : undefined;
  const hasCertificate = isOn(server, 'autoGenerateCert') || textAt(server, 'certFile');
  return hasCertificate && amountAt(server, 'httpsPort') ? server : undefined;
}

export interface Server {
  /** One for each of HTTP and HTTPS that is served. */
  mappings: JsonMap[];
  settings: JsonMap;
}

/** `brokers` are the `tls` blocks of MQTT mocks. */
export function serverFrom(server: Part, brokers: Part[], reading: Reading): Server {
  noteLosses(server, reading);
  const tls = tlsOf(server);
  const httpsPort = tls && (numberAt(server, 'httpsPort') ?? HTTPS_PORT);
  const httpPort = numberAt(server, 'httpPort') ?? HTTP_PORT;
  const addresses = [
    ...(httpPort || !httpsPort ? [`http://localhost:${httpPort || HTTP_PORT}`] : []),
    ...(httpsPort ? [`https://localhost:${httpsPort}`] : []),
  ];
  const rateLimit = rateLimitFrom(child(server, 'rateLimit'), reading);
  const unless = (key: string, usual: number): unknown =>
    [amountAt(server, key)].find((one) => one !== usual);
  const holders = [...(tls ? [tls] : []), ...brokers.filter((one) => isOn(one, 'enabled'))];
  return {
    mappings: addresses.map((from) => compact({ from, 'rate-limit': rateLimit })),
    settings: compact({
      tls: mapOrNothing({
        ...certificateFrom(holders, reading),
        ...clientAuthFrom(child(server, 'mtls'), reading),
      }),
      limits: mapOrNothing({
        'request-body': unless('maxBodySize', 10 * 1024 * 1024),
        'journal-entries': unless('maxLogEntries', 1000),
      }),
    }),
  };
}
