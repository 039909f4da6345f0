import { formatAddress } from '../../config/address.js';
import type { Log, Outputs } from './log.js';
import { printable } from './printable.js';
import { maskedHeaders, maskedUrl } from './secrets.js';

/** The log for programs: one JSON object per line, all on the standard output. */
export function jsonLog({ out }: Outputs): Log {
  const print = (event: string, facts: object): void => {
    const line = JSON.stringify({ event, time: new Date().toISOString(), ...facts });
    out.write(`${printable(line)}\n`);
  };
  return {
    started(app, isReload) {
      const mappings = app.prepared.mappings.map((mapping) => {
        const { name, mode, baseline, config } = mapping;
        const to = config.value.to && formatAddress(config.value.to);
        return { name, urls: app.urlsOf(mapping), to, mode, mocks: baseline.byId.size };
      });
      print(isReload ? 'reload' : 'start', { mappings, admin: app.adminUrl });
    },
    exchange(exchange, debug) {
      const { request, mapping, code, servedBy, mockId, fault, notes } = exchange;
      print('request', {
        mapping,
        method: request.method,
        url: maskedUrl(request.url),
        status: code ?? null,
        servedBy,
        mock: mockId,
        fault,
        durationMs: Number((performance.now() - exchange.startedAt).toFixed(2)),
        notes,
        console: exchange.output,
        nearMisses:
          debug || servedBy === 'strict' ? exchange.nearMisses?.(exchange.request) : undefined,
        requestHeaders: debug ? maskedHeaders(request.headers) : undefined,
        responseHeaders: debug ? maskedHeaders(exchange.sentHeaders) : undefined,
      });
    },
    webhook: ({ cause, method, url, code, failure, duration }) =>
      print('webhook', {
        mock: cause.mockId,
        method,
        url: maskedUrl(url),
        status: code ?? null,
        failure,
        durationMs: Number(duration.toFixed(2)),
      }),
    recorded: (what) => print('recorded', what),
    warning: (message) => print('warning', { message }),
    error: (message) => print('error', { message }),
  };
}
