import { messageOf } from '../config/user-error.js';
import type { Exchange } from '../http/exchange.js';
import { HttpError } from '../http/http-error.js';
import type { MockRequest } from '../http/request.js';
import type { JournalEntry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { checkScopeName, isScopeName } from '../mocks/scopes.js';
import { refuseLoop } from '../upstream/loops.js';
import type { HostMatch } from './hosts.js';
import type { Port } from './ports.js';
import type { Runtime } from './setting.js';

/** Hears of each exchange once: when it is over, or when an answer without an end has begun. */
export type Report = (exchange: Exchange) => void;

function unmapped(port: Port, request: MockRequest): HttpError {
  const other = request.scheme === 'http' ? 'https' : 'http';
  if (port.route[other](request.hostname)) {
    return new HttpError(
      400,
      `This mapping speaks ${other.toUpperCase()}. Use ${other}://${request.host}.`,
    );
  }
  return new HttpError(
    403,
    `No mapping on this port is for the host "${request.hostname}". ` +
      'If the name is yours, put it in "from", or add it to the mapping\'s "hosts".',
  );
}

function fail(exchange: Exchange, error: unknown): void {
  const known = error instanceof HttpError;
  try {
    exchange.fail(known ? error : new HttpError(500, `Mockover failed: ${messageOf(error)}`));
  } catch {
    exchange.abort('close');
  }
}

/** Once an exchange has been handled, though its answer may still be streaming. */
function conclude(exchange: Exchange, journal: Journal, entry: JournalEntry, report: Report): void {
  if (exchange.response.writableEnded) {
    journal.end(entry);
    report(exchange);
    return;
  }
  journal.update(entry);
  exchange.onClose(() => journal.end(entry));
  if (exchange.isOpenEnded) report(exchange);
  else exchange.onClose(() => report(exchange));
}

/** Hands each exchange on a port to its mapping, and turns any failure into an answer. */
export function dispatcher(
  port: Port,
  { instance, scopes }: Runtime,
  report: Report,
): (exchange: Exchange) => void {
  const protocol = Object.values(port.mappings).flat()[0]?.config.value.from.protocol;
  // Nearly every request has the same `Host` as the one before.
  let last: { scheme: string; host: string; match: HostMatch | undefined } | undefined;

  const handle = (exchange: Exchange): boolean | Promise<boolean> => {
    const { request } = exchange;
    const { scheme, host } = request;
    if (last?.host !== host || last.scheme !== scheme) {
      last = { scheme, host, match: port.route[scheme](request.hostname) };
    }
    checkScopeName(request.scope);
    if (request.method === 'CONNECT') {
      throw new HttpError(405, "Mockover is a reverse proxy. Use its URL in place of the API's.");
    }
    if (!last.match) {
      refuseLoop(request, instance);
      throw unmapped(port, request);
    }
    request.hostParams = last.match.params;
    exchange.mapping = last.match.mapping.name;
    return last.match.mapping.handle(exchange);
  };

  const attempt = (exchange: Exchange): unknown => {
    try {
      const answered = handle(exchange);
      return answered instanceof Promise && answered.catch((error) => fail(exchange, error));
    } catch (error) {
      return fail(exchange, error);
    }
  };

  return (exchange) => {
    const { scope } = exchange.request;
    // A request with a wrong scope is refused, and shows among the ordinary ones.
    const { journal } = scopes.get(isScopeName(scope) ? scope : '');
    const entry = journal.begin(exchange);
    entry.protocol = protocol;
    const handling = attempt(exchange);
    if (handling instanceof Promise)
      handling.then(() => conclude(exchange, journal, entry, report));
    else conclude(exchange, journal, entry, report);
  };
}
