import { performance } from 'node:perf_hooks';
import picocolors from 'picocolors';
import type { App } from '../../app/app.js';
import { formatAddress } from '../../config/address.js';
import { formatDuration } from '../../config/duration.js';
import type { Exchange } from '../../http/exchange.js';
import type { Log, Output, Outputs } from './log.js';
import { counted, printable, printableLines } from './printable.js';
import { maskedHeaders, maskedUrl } from './secrets.js';

type Colors = ReturnType<typeof picocolors.createColors>;

const colorsFor = ({ isTTY }: Output): Colors =>
  picocolors.createColors(isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb');

function banner(app: App, colors: Colors): string {
  const rows = app.prepared.mappings.map((mapping) => {
    const { to } = mapping.config.value;
    const target = to ? ` → ${formatAddress(to)}` : '';
    const facts = `${mapping.mode}, ${counted(mapping.baseline.byId.size, 'mock')}`;
    return { from: app.urlsOf(mapping).join(', '), target, facts };
  });
  if (app.adminUrl) rows.push({ from: app.adminUrl, target: '', facts: 'dashboard and admin API' });
  const width = Math.max(...rows.map(({ from, target }) => from.length + target.length));
  const lines = rows.map(
    ({ from, target, facts }) =>
      `  ${colors.cyan(from)}${target.padEnd(width - from.length)}  ${colors.dim(facts)}\n`,
  );
  const { scenario } = app.prepared.config.value;
  return lines.join('') + (scenario ? `  scenario: ${printable(scenario)}\n` : '');
}

function sourceOf({ servedBy, mockId, fault, code }: Exchange): string {
  if (servedBy === 'strict') return 'not mocked';
  const source = fault ? `fault ${fault}` : code === undefined ? 'client left' : servedBy;
  return mockId === undefined ? source : `${source} ${mockId}`;
}

interface Line {
  code?: number | undefined;
  method: string;
  url: string;
  source: string;
  isMocked: boolean;
  duration: number;
}

function columns({ code, method, url, source, isMocked, duration }: Line, colors: Colors): string {
  const tint = !code || code >= 500 ? colors.red : code >= 400 ? colors.yellow : colors.green;
  const request = `${method.padEnd(7)} ${printable(maskedUrl(url)).padEnd(36)}`;
  const server = (isMocked ? colors.magenta : colors.dim)(source.padEnd(28));
  return `${tint(String(code ?? '---'))} ${request} ${server} ${formatDuration(duration).padStart(8)}`;
}

function requestLine(exchange: Exchange, colors: Colors, namesMapping: boolean): string {
  const {
    code,
    request: { method, url },
    mockId,
    mapping = '',
  } = exchange;
  const duration = performance.now() - exchange.startedAt;
  const line = columns(
    { code, method, url, source: sourceOf(exchange), isMocked: mockId !== undefined, duration },
    colors,
  );
  return namesMapping ? `${line} ${colors.dim(` ${printable(mapping)}`)}` : line;
}

/** The lines below a request's own. Most have none. */
function detailsOf(exchange: Exchange, debug: boolean): string {
  const misses =
    debug || exchange.servedBy === 'strict' ? exchange.nearMisses?.(exchange.request) : undefined;
  if (!(debug || misses || exchange.output || exchange.notes)) return '';
  const lines = [
    ...(exchange.output ?? []).flatMap((text) => text.split('\n')).map((line) => `│ ${line}`),
    ...(exchange.notes ?? []),
    ...(misses ?? []).map(({ id, reason }) => `close: ${id} ${reason}`),
    ...(debug ? maskedHeaders(exchange.request.headers).map((line) => `> ${line}`) : []),
    ...(debug ? maskedHeaders(exchange.sentHeaders).map((line) => `< ${line}`) : []),
  ];
  return lines.map((line) => `    ${printable(line)}\n`).join('');
}

/** The log for people: one aligned line per request. */
export function textLog({ out, err }: Outputs, version: string): Log {
  const [colors, errorColors] = [colorsFor(out), colorsFor(err)];
  let namesMapping = false;
  return {
    started(app, isReload) {
      namesMapping = app.prepared.mappings.length > 1;
      const title = isReload ? 'Reloaded' : `Mockover ${version}`;
      out.write(`${isReload ? '\n' : ''}${colors.bold(title)}\n${banner(app, colors)}\n`);
    },
    exchange(exchange, debug) {
      out.write(`${requestLine(exchange, colors, namesMapping)}\n${detailsOf(exchange, debug)}`);
    },
    webhook({ cause, failure, ...result }) {
      const line = columns(
        { ...result, source: `webhook ${cause.mockId}`, isMocked: true },
        colors,
      );
      out.write(`${line}\n${failure ? `    ${printable(failure)}\n` : ''}`);
    },
    recorded({ id, file, outcome, redacted }) {
      const secrets = redacted.length > 0 ? `; redacted ${redacted.join(', ')}` : '';
      out.write(`${colors.dim(printable(`    ${outcome} ${id} in ${file}${secrets}`))}\n`);
    },
    warning: (text) => err.write(`${errorColors.yellow(printableLines(text))}\n`),
    error: (text) => err.write(`${printableLines(text)}\n`),
  };
}
