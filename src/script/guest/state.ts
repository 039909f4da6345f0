import type { HandlerState } from '../../config/schema/handler.js';
import type { Host } from './host.js';

const isData = (value: unknown): boolean =>
  value !== undefined && typeof value !== 'function' && typeof value !== 'symbol';

/** A script's `state`. The main thread does the work, in the request's transaction. */
export function createState(host: Host): HandlerState {
  const set = (name: string, value: unknown, seconds?: number): void => {
    if (isData(value)) host('set', name, value, seconds);
  };
  return Object.freeze({
    set,
    put: set,
    get: (name: string) => host('get', name),
    has: (name: string) => host('has', name),
    keys: () => host('keys'),
    getOrSet: (name: string, value: unknown, seconds?: number) =>
      isData(value) ? host('getOrSet', name, value, seconds) : host('get', name),
    delete: (name: string) => host('delete', name),
    clear: () => host('clear'),
    increment: (name: string, by: number | bigint = 1) => host('increment', name, by),
    push: (name: string, value: unknown) => host('push', name, value),
  }) as HandlerState;
}
