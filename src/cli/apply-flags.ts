import type * as z from 'zod';
import { DEFAULT_PORTS, formatAddress } from '../config/address.js';
import type { LoadedConfig, LoadedMapping } from '../config/load.js';
import { checkedMock } from '../config/mock-sources.js';
import { Place } from '../config/place.js';
import type { Problems } from '../config/problems.js';
import { settings } from '../config/schema/config.js';
import { fromUrl, mode, origins } from '../config/schema/mapping.js';
import { upstreamUrl } from '../config/schema/response.js';
import { port } from '../config/schema/values.js';
import { UserError } from '../config/user-error.js';
import { validate } from '../config/validate.js';
import { parseMockFlag } from './mock-flag.js';

export interface Flags {
  config?: string;
  from?: string[];
  to?: string[];
  port?: string;
  mode?: string;
  mock?: string[];
  scenario?: string;
  seed?: string;
  listen?: string[];
  proxy?: string;
  corsOrigin?: string[];
  adminPort?: string;
  admin?: boolean;
  watch?: boolean;
  poll?: boolean;
  quiet?: boolean;
  log?: 'text' | 'json';
  debug?: boolean;
  format?: string;
  tag?: string[];
  operation?: string[];
  validate?: boolean;
  basePath?: string;
  remoteRefs?: boolean;
  host?: string[];
  mocksFile?: string;
  templates?: string;
}

/** Checks flags as the file's values are checked, and reports a mistake under the flag's name. */
class FlagReader {
  constructor(private readonly problems: Problems) {}

  place(flag: string): Place {
    return new Place({ name: flag, folder: process.cwd() }, this.problems);
  }

  read<Value>(flag: string, schema: z.ZodType<Value>, given: unknown): Value | undefined {
    return given === undefined ? undefined : validate(schema, given, this.place(flag));
  }
}

function applySettings({ value }: LoadedConfig, flags: Flags, reader: FlagReader): void {
  for (const key of ['scenario', 'seed', 'listen', 'proxy', 'debug'] as const) {
    Object.assign(value, reader.read(`--${key}`, settings, flags[key] && { [key]: flags[key] }));
  }
  const adminPort = reader.read('--admin-port', port, flags.adminPort);
  if (adminPort !== undefined) {
    value.admin = { ...(typeof value.admin === 'object' ? value.admin : {}), port: adminPort };
  }
  if (flags.admin === false) value.admin = false;
  if (flags.poll) value.watch = 'poll';
  if (flags.watch === false) value.watch = false;
}

/** Applies `--from` and `--to`, and gives the mappings that `--from` names. */
function applyPairs({ mappings }: LoadedConfig, flags: Flags, reader: FlagReader): LoadedMapping[] {
  const { from: froms = [], to: tos = [] } = flags;
  if (tos.length > 0 && tos.length !== Math.max(froms.length, 1)) {
    throw new UserError(
      `There are ${froms.length} --from and ${tos.length} --to. Give them in pairs.`,
    );
  }
  // A file that holds only mocks has a mapping that nobody wrote, and `--from` moves that one.
  let unwritten = mappings.find(({ place }) => place.path.length === 0);
  const named = froms.map((text) => {
    const from = reader.read('--from', fromUrl, text);
    if (!from) return undefined;
    const same = mappings.find(({ value }) => formatAddress(value.from) === formatAddress(from));
    const mapping = same ??
      unwritten ?? {
        value: { from },
        place: reader.place(`--from ${formatAddress(from)}`),
        mocks: [],
        resources: [],
        overrides: [],
      };
    if (!mappings.includes(mapping)) mappings.push(mapping);
    mapping.value.from = from;
    unwritten = undefined;
    return mapping;
  });
  for (const [at, text] of tos.entries()) {
    const to = reader.read('--to', upstreamUrl, text);
    const speaksIt = ({ value }: LoadedMapping): boolean => value.from.protocol === to?.protocol;
    const all = mappings.some(speaksIt) ? mappings.filter(speaksIt) : mappings;
    for (const mapping of froms.length > 0 ? [named[at]] : all) {
      if (mapping && to) mapping.value.to = to;
    }
  }
  return named.filter((mapping) => mapping !== undefined);
}

function movePort({ value: top, mappings }: LoadedConfig, first: LoadedMapping, to: number): void {
  const portOf = ({ value: { from } }: LoadedMapping): number => {
    const scheme = from.scheme ?? 'http';
    return from.port ?? top[`${scheme}-port`] ?? DEFAULT_PORTS[scheme];
  };
  const shared = portOf(first);
  for (const { value } of mappings.filter((one) => portOf(one) === shared)) {
    value.from = { ...value.from, port: to };
  }
}

/** Lays the flags over a loaded config. */
export function applyFlags(config: LoadedConfig, flags: Flags, problems: Problems): void {
  const reader = new FlagReader(problems);
  applySettings(config, flags, reader);
  const named = applyPairs(config, flags, reader);

  const [first] = config.mappings;
  const movedTo = reader.read('--port', port, flags.port);
  if (first && movedTo !== undefined) movePort(config, first, movedTo);

  const chosenMode = reader.read('--mode', mode, flags.mode);
  const more = reader.read('--cors-origin', origins, flags.corsOrigin);
  for (const { value } of config.mappings) {
    // A mapping without an upstream has nothing to fall back on, and stays strict.
    if (chosenMode && (value.to || config.mappings.length === 1)) value.mode = chosenMode;
    if (more && value.cors !== false && !value.from.protocol) {
      const listed = typeof value.cors === 'object' ? (value.cors.origins ?? []) : [];
      value.cors = { origins: [...listed, ...more] };
    }
  }

  for (const mapping of named.length > 0 ? named : config.mappings.slice(0, 1)) {
    const forwards = mapping.value.to !== undefined && mapping.value.mode !== 'strict';
    for (const text of flags.mock ?? []) {
      const place = reader.place(`--mock '${text}'`);
      const mock = parseMockFlag(text, place, forwards);
      if (mock) mapping.overrides.push(...checkedMock(mock, place));
    }
  }
}
