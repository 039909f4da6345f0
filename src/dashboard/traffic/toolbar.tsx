import type { ExchangeSummary } from '../../admin/shapes.js';
import type { Client } from '../api/client.js';
import { useSession } from '../session.js';
import { Button } from '../widgets/button.js';
import { type Choice, choicesOf, Search, Select } from '../widgets/fields.js';
import { SOURCES } from './badges.js';
import type { Filter } from './filter.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];
const STATUSES: Choice[] = [
  ...choicesOf(['1xx', '2xx', '3xx', '4xx', '5xx']),
  ['open', 'Pending'],
  ['none', 'No answer'],
];

/** A plain link could carry neither the token nor the scope. */
async function downloadHar(client: Client): Promise<void> {
  const href = URL.createObjectURL(await (await client.fetch('/requests.har')).blob());
  Object.assign(document.createElement('a'), { href, download: 'mockover.har' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

interface ToolbarProps {
  rows: ExchangeSummary[];
  filter: Filter;
  onFilter(filter: Filter): void;
  onClear(): void;
}

export function Toolbar({ rows, filter, onFilter, onClear }: ToolbarProps) {
  const { client, mappings, attempt } = useSession();
  const methods = new Set([...METHODS, ...rows.map((row) => row.method), filter.method || 'GET']);
  const select = (key: keyof Filter, label: string, choices: Choice[]) => (
    <Select
      label={label}
      value={filter[key]}
      choices={[['', `Any ${key}`], ...choices]}
      onChange={(value) => onFilter({ ...filter, [key]: value })}
    />
  );
  return (
    <div class="toolbar">
      <Search
        label="Filter requests"
        value={filter.search}
        onChange={(search) => onFilter({ ...filter, search })}
      />
      <div class="selects">
        {select('method', 'Method', choicesOf([...methods]))}
        {select('status', 'Status', STATUSES)}
        {select('source', 'Source', choicesOf(Object.keys(SOURCES)))}
        {mappings.length > 1 &&
          select('mapping', 'Mapping', choicesOf(mappings.map(({ name }) => name)))}
      </div>
      <div class="toolbar-end">
        <Button label="Clear" icon="clear" look="quiet" onClick={onClear} />
        <Button
          label="HAR"
          icon="download"
          look="quiet"
          hint="Download all requests as a HAR file"
          onClick={() => attempt(() => downloadHar(client))}
        />
      </div>
    </div>
  );
}
