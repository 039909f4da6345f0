import { readFileSync } from 'node:fs';
import { type Prepared, prepare } from '../app/prepare.js';
import { DEFAULT_PORTS, encodePath, formatAddress, type Scheme } from '../config/address.js';
import { whyUnreadable } from '../config/read-file.js';
import { isMethod } from '../config/schema/http.js';
import { UserError } from '../config/user-error.js';
import { type ImaginedRequest, imagine } from '../http/imagined-request.js';
import { explain as explainRequest } from '../server/explain.js';
import type { HostMatch } from '../server/hosts.js';
import type { Mapping } from '../server/mapping.js';
import type { Flags } from './apply-flags.js';
import { recipeOf } from './flags.js';
import { counted, printableLines } from './log/printable.js';

export interface ExplainFlags extends Flags {
  header?: string[];
  data?: string;
  all?: boolean;
}

type Spot = Pick<ImaginedRequest, 'scheme' | 'host' | 'url'> & HostMatch;

/** A bare path means the first mapping. */
function locate(written: string, { mappings, ports }: Prepared): Spot {
  const [, schemeText, host, rest = ''] =
    /^(?:(https?):\/\/|(?=[\w.-]+:\d+))([^/?]+)(.*)/is.exec(written) ?? [];
  const url = encodePath((host ? rest : written).replace(/^\/?/, '/').replace(/#.*/s, ''));
  if (!host) {
    const mapping = mappings[0] as Mapping;
    const { scheme = 'http', host: name, port } = mapping.config.value.from;
    return { mapping, params: {}, scheme, host: port ? `${name}:${port}` : name, url };
  }
  const scheme = (schemeText?.toLowerCase() ?? 'http') as Scheme;
  const [, hostname = '', port = DEFAULT_PORTS[scheme]] = /^(.*?)(?::(\d+))?$/.exec(host) ?? [];
  const match = ports
    .find(({ wanted }) => wanted === Number(port))
    ?.route[scheme](hostname.toLowerCase());
  if (match) return { ...match, scheme, host, url };
  const known = mappings.map(({ config }) => formatAddress(config.value.from)).join(', ');
  throw new UserError(`No mapping is for ${scheme}://${host}. The config has ${known}.`);
}

function headerLine(line: string): [string, string] {
  const [name, value] = line.split(/:(.*)/s);
  if (name && value !== undefined) return [name.trim(), value.trim()];
  throw new UserError(`--header ${line} has no colon. Write it as -H 'Name: value'.`);
}

function bodyOf(data = ''): Buffer {
  try {
    return data.startsWith('@') ? readFileSync(data.slice(1)) : Buffer.from(data);
  } catch (error) {
    throw new UserError(`Cannot read ${data.slice(1)}: ${whyUnreadable(error)}. Correct --data.`);
  }
}

export async function explain(words: string[], flags: ExplainFlags): Promise<void> {
  const [written, method = 'GET', file, extra] = words.toReversed();
  if (!written || extra || !isMethod(method)) {
    throw new UserError('Name a request: mockover explain [file] GET /users/7');
  }
  const prepared = await prepare(recipeOf(file, flags));
  const { mapping, params, ...spot } = locate(written, prepared);
  const headers = (flags.header ?? []).flatMap(headerLine);
  const request = imagine({ ...spot, method, headers, body: bodyOf(flags.data) });
  request.hostParams = params;

  const { outcome, others } = await explainRequest(mapping, request, prepared.setting);
  const shown =
    flags.all || others.length <= 10 ? others : others.filter((one) => one.isClose).slice(0, 10);
  const width = Math.max(0, ...shown.map(({ id }) => id.length));
  const lines = shown.map(({ id, reason }) => `  ${id.padEnd(width)}  ${reason}`);
  const hidden = others.length - shown.length;
  if (hidden > 0) lines.push(`  and ${counted(hidden, 'other mock')}; --all lists them`);
  const title = `${request.method} ${request.origin}${request.url}\n${outcome}`;
  console.log(printableLines(lines.length > 0 ? `${title}\n\n${lines.join('\n')}` : title));
}
