import { existsSync } from 'node:fs';
import type { JsonMap } from '../../config/json.js';
import { headers as headersSchema } from '../../config/schema/http.js';
import { upstreamUrl } from '../../config/schema/response.js';
import { child } from '../translation/part.js';
import { delayOf, type Environment, isOn, millisecondsAt, textAt } from './environment.js';
import { headersIn } from './headers.js';

const DEFAULT_PORT = 3000;
const LAST_PORT = 65_535;

const isSecure = ({ part }: Environment): boolean =>
  isOn(part, 'https') || isOn(child(part, 'tlsOptions'), 'enabled');

/** Mockoon keeps environments of one port side by side, since only one of them need run. */
function portOf({ part, losses }: Environment, taken: Set<number>): number {
  const written = textAt(part, 'port') || String(DEFAULT_PORT);
  const isValid = /^\d+$/.test(written) && Number(written) <= LAST_PORT;
  let port = isValid ? Number(written) : DEFAULT_PORT;
  while (port !== 0 && taken.has(port)) port = (port % LAST_PORT) + 1;
  taken.add(port);
  if (port !== Number(written)) {
    const fault = isValid ? 'an earlier environment has this port' : 'this is no port';
    losses.note(child(part, 'port').place, `${fault}, so ${port} is used.`);
  }
  return port;
}

/** The headers to set on the way to the real API, or on the way back. */
function proxyHeadersOf({ part, losses }: Environment, key: string): JsonMap | undefined {
  const entries = headersIn(child(part, key)).flatMap((one) => {
    const [name, value] = [textAt(one, 'key').trim(), textAt(one, 'value')];
    if (/^access-control-allow-origin$/i.test(name)) losses.noteOrigins(child(one, 'value'));
    else if (!value.includes('{{') && headersSchema.safeParse({ [name]: value }).success)
      return [[name, value]];
    else
      losses.note(
        one.place,
        'the proxy sets only valid headers without a template. It is left out.',
      );
    return [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function proxyOf(environment: Environment): JsonMap {
  const { part, losses, prefix } = environment;
  if (!isOn(part, 'proxyMode')) return {};
  const to = textAt(part, 'proxyHost').trim();
  if (!/^https?:\/\//i.test(to) || !upstreamUrl.safeParse(to).success) {
    losses.note(
      child(part, 'proxyHost').place,
      'this is no URL to forward to. Pass one with --to.',
    );
    return {};
  }
  const there = proxyHeadersOf(environment, 'proxyReqHeaders');
  const back = proxyHeadersOf(environment, 'proxyResHeaders');
  const upstream = { ...(there && { headers: there }), ...(back && { 'response-headers': back }) };
  const start = prefix.replace(/[{}*?]|(?<=\/):/g, (one) => `%${one.charCodeAt(0).toString(16)}`);
  const rewrites = [{ from: `${start}/{rest*}`, to: '/{rest}' }];
  return {
    to,
    ...delayOf(millisecondsAt(part, 'latency')),
    ...((there || back) && { upstream }),
    ...(prefix && isOn(part, 'proxyRemovePrefix') && { rewrites }),
  };
}

/** The keys of an environment's mapping. `taken` holds the ports of those before it. */
export function mappingOf(environment: Environment, taken: Set<number>): JsonMap {
  const { part, losses } = environment;
  losses.noteAddress(child(part, 'hostname'));
  if (textAt(part, 'cors') === 'false')
    losses.note(child(part, 'cors').place, 'the preflights of local pages are answered anyway.');
  const from = `${isSecure(environment) ? 'https' : 'http'}://localhost:${portOf(environment, taken)}`;
  return { from, ...proxyOf(environment) };
}

/** The top-level `tls`. Without one, the local CA makes the certificate. */
export function tlsOf(environment: Environment, isTaken: boolean): JsonMap | undefined {
  const { part, losses, document } = environment;
  const options = child(part, 'tlsOptions');
  const isPfx = textAt(options, 'type') === 'PFX';
  const names = (isPfx ? ['pfxPath'] : ['certPath', 'keyPath']).map((key) => textAt(options, key));
  if (!isSecure(environment) || !names.some(Boolean)) return undefined;
  const [cert, key] = names.map((name) => name && document.locate(name, options.place));
  const instead = (fault: string): undefined => void losses.note(options.place, fault);
  const remedy = "so the local CA's certificate is used.";
  if (isTaken) return instead('all ports share one certificate, so this one is not used.');
  if (isPfx || textAt(options, 'passphrase'))
    return instead(`only PEM files without a passphrase can be read, ${remedy}`);
  if (!cert || !key || !existsSync(cert) || !existsSync(key))
    return instead(`the certificate or its key is missing, ${remedy}`);
  if (textAt(options, 'caPath'))
    losses.note(child(options, 'caPath').place, '"caPath" is ignored. Add it to the certificate.');
  return { cert, key };
}
