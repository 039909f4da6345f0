import type { Writable } from 'node:stream';
import { summaryOf } from '../journal/views.js';
import type { Scope } from '../mocks/scopes.js';
import type { Control } from './control.js';

const TICK = 100;
const HEARTBEAT = 15_000;

const event = (name: string, data: unknown): string =>
  `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;

/** Gives a function that says what has changed in a scope since it was last called. */
function changesIn(scope: Scope, control: Control): () => string {
  const { journal } = scope;
  let seen = { journal: -1, oldest: -1, settings: '' };
  return () => {
    const now = {
      journal: journal.revision,
      oldest: journal.oldestId,
      settings: `${scope.revision} ${control.revision} ${control.scopes.names.length}`,
    };
    const changed =
      now.journal === seen.journal
        ? []
        : journal.entries.filter(({ revision }) => revision > seen.journal);
    const text = [
      now.settings === seen.settings ? '' : event('change', {}),
      now.oldest === seen.oldest ? '' : event('evict', { before: now.oldest }),
      ...changed.map((entry) => event('request', summaryOf(entry))),
    ].join('');
    seen = now;
    return text;
  };
}

/**
 * Streams a scope's journal. Nothing is queued for a reader: it is told what is new whenever it
 * has taken the last news, so a stalled one costs no memory and a request costs it no time.
 */
export function followEvents(response: Writable, control: Control, name: string): void {
  let following: { scope: Scope; changes(): string } | undefined;
  let wroteAt = 0;
  const tick = (): void => {
    // Looking at a scope keeps it from expiring, unless there are too many.
    const scope = control.scopes.get(name);
    if (following?.scope !== scope) following = { scope, changes: changesIn(scope, control) };
    if (response.writableNeedDrain) return;
    const text = following.changes() || (performance.now() - wroteAt > HEARTBEAT ? ':\n\n' : '');
    if (!text) return;
    response.write(text);
    wroteAt = performance.now();
  };
  const timer = setInterval(tick, TICK);
  response.once('close', () => clearInterval(timer));
  tick();
}
