import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { ExchangeSummary } from '../../admin/shapes.js';
import { maskedUrl } from '../text/secrets.js';
import { formatClock, formatDuration, formatSize } from '../text/units.js';
import { useWindow } from '../widgets/use-window.js';
import { SourceBadge, StatusCode } from './badges.js';

const LAYOUT = { rowHeight: 28, keyOf: (row: ExchangeSummary) => row.id };
const SLOW = 1000;

/** Logarithmic, and full at ten seconds, so that both 5 ms and 2 s can be told at a glance. */
const barWidth = (milliseconds: number): string =>
  `${Math.min(100, Math.max(4, Math.log10(1 + milliseconds) * 25))}%`;

function cellsOf(row: ExchangeSummary) {
  const url = maskedUrl(row.url);
  const [path, query] = url.split(/(?=\?)(.*)/s);
  const openText = row.status === null ? '…' : 'open';
  return (
    <>
      <span class="col-clock">{formatClock(row.timestamp)}</span>
      <span class="method">{row.method}</span>
      <span class="path" title={row.origin + url}>
        {path}
        <span class="faint">{query}</span>
      </span>
      <StatusCode row={row} />
      <span class="col-source">
        <SourceBadge source={row.servedBy} /> <span class="faint">{row.mock}</span>
      </span>
      <span class="col-mapping faint">{row.mapping}</span>
      <span class="col-type faint">{row.type.replace(/^.*\//, '')}</span>
      <span class="col-size">{formatSize(row.size)}</span>
      <span class="col-time">{row.isOpen ? openText : formatDuration(row.durationMs)}</span>
      <span class="col-bar">
        <i
          class={row.durationMs >= SLOW ? 'slow' : ''}
          style={{ width: barWidth(row.durationMs) }}
        />
      </span>
    </>
  );
}

/** A row is a new object only when its exchange changes, so most renders skip most rows. */
const Cells = ({ row }: { row: ExchangeSummary }) => useMemo(() => cellsOf(row), [row]);

const HEAD = (
  <div class="list-head request-columns" aria-hidden="true">
    <span class="col-clock">Started</span>
    <span>Method</span>
    <span>Path</span>
    <span>Status</span>
    <span>Served by</span>
    <span class="col-mapping">Mapping</span>
    <span class="col-type">Type</span>
    <span class="col-size">Size</span>
    <span class="col-time">Time</span>
    <span class="col-bar" />
  </div>
);

function indexAfter(key: string, at: number, count: number, page: number): number | undefined {
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: page,
    PageUp: -page,
    Enter: 0,
    Home: -Infinity,
    End: Infinity,
  };
  const step = steps[key];
  if (step === undefined) return undefined;
  // With nothing selected, the keys start from the newest request.
  if (at < 0) return key === 'Home' ? 0 : count - 1;
  return Math.max(0, Math.min(count - 1, at + step));
}

interface TableProps {
  rows: ExchangeSummary[];
  selected: ExchangeSummary | undefined;
  onSelect(row: ExchangeSummary | undefined): void;
}

export function Table({ rows, selected, onSelect }: TableProps) {
  const { scroller, sheet, shown, first, pageLength, reveal } = useWindow(rows, LAYOUT);
  const at = selected ? rows.indexOf(selected) : -1;
  // After the pane has opened, which in a narrow window takes room from the list.
  useLayoutEffect(() => void (at >= 0 && reveal(at)), [selected?.id]);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Escape') onSelect(undefined);
    const index = indexAfter(event.key, at, rows.length, pageLength);
    if (index === undefined) return;
    event.preventDefault();
    onSelect(rows[index]);
  };
  return (
    <>
      {HEAD}
      <div
        {...scroller}
        class="list"
        role="listbox"
        aria-label="Requests"
        aria-activedescendant={selected && `request-${selected.id}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div style={sheet}>
          {shown.map((row, offset) => (
            // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the list keeps the focus and takes the keys, since rows come and go
            <div
              key={row.id}
              id={`request-${row.id}`}
              class="row request-columns"
              role="option"
              aria-selected={row === selected}
              aria-posinset={first + offset + 1}
              aria-setsize={rows.length}
              onClick={() => onSelect(row)}
            >
              <Cells row={row} />
            </div>
          ))}
        </div>
      </div>
    </>
  );
}
