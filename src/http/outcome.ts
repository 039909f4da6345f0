import { performance } from 'node:perf_hooks';
import type { HeaderList } from './headers.js';
import type { MockRequest } from './request.js';

export type ServedBy =
  | 'mock'
  | 'patched'
  | 'upstream'
  | 'static'
  | 'cache'
  | 'recording'
  | 'strict'
  | 'preflight'
  | 'error';

export interface NearMiss {
  id: string;
  reason: string;
}

export interface WebhookOutcome {
  method: string;
  url: string;
  code?: number;
  failure?: string;
  duration: number;
}

const NO_HEADERS: HeaderList = [];

/** What became of a request. It holds nothing of the connection, and so can be kept. */
export class Outcome {
  readonly startedAt = performance.now();
  headSentAt: number | undefined;
  servedBy: ServedBy = 'error';
  mockId: string | undefined;
  /** The name of the mapping, once it is known. */
  mapping: string | undefined;
  /** The fault that a mock caused on purpose. */
  fault: string | undefined;
  /** Set when no mock matched. Works out which came close, so call it only to show them. */
  nearMisses: ((request: MockRequest) => NearMiss[]) | undefined;
  /** The status that was sent, if any. */
  code: number | undefined;
  sentHeaders: HeaderList = NO_HEADERS;
  /** What the user should know about this exchange. */
  notes: string[] | undefined;
  /** What a script printed. */
  output: string[] | undefined;
  /** Filled in as they end, which is after the answer. */
  webhooks: WebhookOutcome[] | undefined;
}

/** Field by field, since an exchange is an outcome with more. */
export const copyOf = (outcome: Outcome): Outcome => ({
  startedAt: outcome.startedAt,
  headSentAt: outcome.headSentAt,
  servedBy: outcome.servedBy,
  mockId: outcome.mockId,
  mapping: outcome.mapping,
  fault: outcome.fault,
  nearMisses: outcome.nearMisses,
  code: outcome.code,
  sentHeaders: outcome.sentHeaders,
  notes: outcome.notes,
  output: outcome.output,
  webhooks: outcome.webhooks,
});
