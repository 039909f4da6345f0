import { MAX_OUTPUT } from '../protocol.js';
import type { Host } from './host.js';

function show(value: unknown): string {
  if (typeof value !== 'object' || value instanceof Error || value instanceof RegExp) {
    return String(value);
  }
  try {
    return JSON.stringify(value instanceof Map || value instanceof Set ? [...value] : value);
  } catch {
    return '[circular object]';
  }
}

export function createConsole(host: Host): Record<string, (...values: unknown[]) => void> {
  const log = (...values: unknown[]): void => {
    // One over the limit, so that the worker sees that the line was cut.
    host(
      'print',
      values
        .map(show)
        .join(' ')
        .slice(0, MAX_OUTPUT + 1),
    );
  };
  return { log, info: log, debug: log, warn: log, error: log };
}
