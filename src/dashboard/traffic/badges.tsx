import type { ExchangeSummary } from '../../admin/shapes.js';
import { statusClassOf } from './filter.js';

/** What each value of `X-Mockover-Served-By` means. */
export const SOURCES: Record<string, string> = {
  upstream: 'The real API',
  mock: 'A mock',
  patched: 'The real API, edited by a mock',
  static: 'A static folder',
  cache: 'The cache',
  strict: 'No mock matched, and the mode is strict',
  recording: 'The last good answer, since the real API is down',
  preflight: 'The automatic answer to a CORS preflight',
  error: 'An error of Mockover’s own',
};

export const SourceBadge = ({ source }: { source: string | null }) =>
  source === null ? null : (
    <span class="badge" data-tone={source} title={SOURCES[source]}>
      {source}
    </span>
  );

export function StatusCode({ row }: { row: ExchangeSummary }) {
  const unanswered = row.fault ?? (row.isOpen ? 'pending' : 'closed');
  return (
    <span class="status" data-class={statusClassOf(row)}>
      {row.status ?? unanswered}
    </span>
  );
}
