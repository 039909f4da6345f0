import { useMemo, useRef, useState } from 'preact/hooks';
import type { ExchangeSummary } from '../../admin/shapes.js';
import type { MockAddress } from '../api/mocks.js';
import { Editor } from '../mocks/editor.js';
import { useSession } from '../session.js';
import { formatSize, shownOf } from '../text/units.js';
import { Button } from '../widgets/button.js';
import { Empty } from '../widgets/empty.js';
import { Split } from '../widgets/split.js';
import { Detail, type DetailTab } from './detail.js';
import { filtered, NO_FILTER } from './filter.js';
import { Table } from './table.js';
import { Toolbar } from './toolbar.js';
import { Welcome } from './welcome.js';

function StatusBar({ shown, total }: { shown: ExchangeSummary[]; total: number }) {
  const { mappings } = useSession();
  const size = shown.reduce((sum, row) => sum + row.size, 0);
  const routes = mappings.map(({ urls, to }) => `${urls[0]} → ${to ?? 'mocks only'}`);
  return (
    <footer class="status-bar">
      <span>{shownOf(shown.length, total, 'request')}</span>
      <span>{formatSize(size)}</span>
      <span class="status-routes">{routes.join('   ·   ')}</span>
    </footer>
  );
}

/** What the pane shows: a request, or a mock that was opened from it. */
function usePane(rows: ExchangeSummary[], focusList: () => void) {
  const [picked, setPicked] = useState<ExchangeSummary | undefined>(undefined);
  const [edited, setEdited] = useState<MockAddress | undefined>(undefined);
  const [tab, setTab] = useState<DetailTab>('Summary');
  // Ids start over when the server does.
  const selected = rows.find((row) => row.id === picked?.id && row.timestamp === picked.timestamp);
  const select = (row: ExchangeSummary | undefined) => {
    setPicked(row);
    setEdited(undefined);
  };
  const close = () => {
    select(edited && picked);
    focusList();
  };
  const pane = edited ? (
    <Editor target={edited} onClose={close} />
  ) : (
    picked && (
      <Detail
        row={selected ?? picked}
        isGone={!selected}
        tab={tab}
        onTab={setTab}
        onEdit={setEdited}
        onClose={close}
      />
    )
  );
  return { pane, selected, select };
}

export function TrafficPage({ rows, isShown }: { rows: ExchangeSummary[]; isShown: boolean }) {
  const { client, mappings, attempt } = useSession();
  const page = useRef<HTMLDivElement>(null);
  const [filter, setFilter] = useState(NO_FILTER);
  const shown = useMemo(() => filtered(rows, filter), [rows, filter]);
  const { pane, selected, select } = usePane(rows, () =>
    page.current?.querySelector<HTMLElement>('.list')?.focus(),
  );
  const clear = () => {
    select(undefined);
    void attempt(() => client.send('DELETE', '/requests'));
  };
  return (
    <div ref={page} class={`page ${mappings.length > 1 ? 'many-mappings' : ''}`} inert={!isShown}>
      <Toolbar rows={rows} filter={filter} onFilter={setFilter} onClear={clear} />
      <Split pane={pane}>
        {rows.length === 0 && <Welcome />}
        {rows.length > 0 && shown.length === 0 && (
          <Empty title="No request fits the filters">
            <Button label="Show all" onClick={() => setFilter(NO_FILTER)} />
          </Empty>
        )}
        {shown.length > 0 && <Table rows={shown} selected={selected} onSelect={select} />}
      </Split>
      <StatusBar shown={shown} total={rows.length} />
    </div>
  );
}
