import { unescape as decodeLeniently } from 'node:querystring';
import { DEFAULT_PORTS, encodePath, formatAddress, parseAddress } from '../config/address.js';
import { UserError } from '../config/user-error.js';
import { type ImaginedRequest, imagine } from '../http/imagined-request.js';
import { type Explanation, explain } from '../server/explain.js';
import type { HostMatch } from '../server/hosts.js';
import type { Mapping } from '../server/mapping.js';
import type { Port } from '../server/ports.js';
import type { Prepared } from './prepare.js';

type Spot = Pick<ImaginedRequest, 'scheme' | 'host' | 'url'> & HostMatch;

export interface Asking {
  /** The mapping of a bare path. Default: the first. */
  mapping?: Mapping | undefined;
  /** The number that a port really has. Default: the one that the config wants. */
  numberOf?(port: Port): number;
}

function locate(written: string, { mappings, ports }: Prepared, asking: Asking): Spot {
  const [, schemeText, host, rest = ''] =
    /^(?:([a-z]+):\/\/|(?=[\w.-]+:\d+))([^/?]+)(.*)/is.exec(written) ?? [];
  const url = encodePath((host ? rest : written).replace(/^\/?/, '/').replace(/#.*/s, ''));
  if (!host) {
    const mapping = asking.mapping ?? (mappings[0] as Mapping);
    const { scheme = 'http', host: name, port } = mapping.config.value.from;
    return { mapping, params: {}, scheme, host: port ? `${name}:${port}` : name, url };
  }
  const scheme = parseAddress(`${schemeText ?? 'http'}://x`)?.scheme ?? 'http';
  const [, hostname = '', port = DEFAULT_PORTS[scheme]] = /^(.*?)(?::(\d+))?$/.exec(host) ?? [];
  const match = ports
    .find((one) => (asking.numberOf?.(one) ?? one.wanted) === Number(port))
    ?.route[scheme](hostname.toLowerCase());
  if (match) return { ...match, scheme, host, url };
  const known = mappings.map(({ config }) => formatAddress(config.value.from)).join(', ');
  throw new UserError(`No mapping is for ${scheme}://${host}. The config has ${known}.`);
}

/** Explains a request that a user has written down. Its `url` may be whole, or a bare path. */
export async function explainWritten(
  written: Pick<ImaginedRequest, 'method' | 'url' | 'headers' | 'body'>,
  prepared: Prepared,
  asking: Asking = {},
): Promise<Explanation & { request: string }> {
  const { mapping, params, ...spot } = locate(written.url, prepared, asking);
  const { from } = mapping.config.value;
  const context = from.protocol === 'mqtt' ? { topic: decodeLeniently(spot.url.slice(1)) } : {};
  const request = imagine({ ...written, ...spot, context });
  request.hostParams = params;
  const explanation = await explain(mapping, request, prepared.setting);
  const origin = request.origin.replace('http', from.protocol ?? 'http');
  return { request: `${request.method} ${origin}${request.url}`, ...explanation };
}
