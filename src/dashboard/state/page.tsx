import { useMemo, useState } from 'preact/hooks';
import type { StateItem } from '../../admin/shapes.js';
import { type Client, messageOf } from '../api/client.js';
import { useFetched } from '../api/use-fetched.js';
import { useSession } from '../session.js';
import { indentJson, valuesAt } from '../text/json.js';
import { compileSearch } from '../text/search.js';
import { counted, shownOf } from '../text/units.js';
import { Button, ConfirmButton } from '../widgets/button.js';
import { Code } from '../widgets/code.js';
import { Empty } from '../widgets/empty.js';
import { Search } from '../widgets/fields.js';

/** With its value as the server spelt it. */
type Item = StateItem & { json: string };

const PAGE_LENGTH = 200;
const SHORT_VALUE = 100;

async function itemsOf(client: Client): Promise<Item[]> {
  const text = await (await client.fetch('/datastore')).text();
  const { data }: { data: StateItem[] } = JSON.parse(text);
  // Each value lies in an item, in the list, in the answer.
  const values = valuesAt(text, 3, 'value');
  return data.map((item, at) => ({ ...item, json: values[at] ?? '' }));
}

function Value({ item: { value, json } }: { item: Item }) {
  const [isOpen, setOpen] = useState(false);
  const indented = useMemo(() => (isOpen ? indentJson(json) : ''), [json, isOpen]);
  if (json.length <= SHORT_VALUE) return <Code text={json} isJson />;
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {Array.isArray(value) && `${counted(value.length, 'item')} `}
        <span class="literal faint">{json.slice(0, 200)}</span>
      </summary>
      {isOpen && <Code text={indented} isJson />}
    </details>
  );
}

const Row = ({ item }: { item: Item }) => (
  <li class="state-columns">
    <span class="literal">
      {item.key}
      {item.expires && <small>expires {new Date(item.expires).toLocaleString()}</small>}
    </span>
    <span>
      <span class="badge" data-tone={item.type}>
        {item.type === 'datastore' ? 'value' : item.type}
      </span>
    </span>
    <Value item={item} />
  </li>
);

function Items({ items }: { items: Item[] }) {
  const [limit, setLimit] = useState(PAGE_LENGTH);
  return (
    <>
      <div class="list-head state-columns" aria-hidden="true">
        <span>Name</span>
        <span>Kind</span>
        <span>Value</span>
      </div>
      <div class="list">
        <ul class="state-items" aria-label="State">
          {items.slice(0, limit).map((item) => (
            <Row key={`${item.type} ${item.key}`} item={item} />
          ))}
        </ul>
        {items.length > limit && (
          <Button label="Show more" look="quiet" onClick={() => setLimit(limit + PAGE_LENGTH)} />
        )}
      </div>
    </>
  );
}

export function StatePage() {
  const { client, revision, activity, attempt, notify } = useSession();
  const [search, setSearch] = useState('');
  const { value: all, failure } = useFetched(() => itemsOf(client), { revision, activity });
  const isFound = compileSearch(search);
  const shown = (all ?? []).filter(({ key }) => isFound(key));
  const reset = async () => {
    await client.send('POST', '/reset?only=state');
    notify({ text: 'The state is as the config has it.' });
  };
  return (
    <div class="page">
      <div class="toolbar">
        <Search label="Filter by name" value={search} onChange={setSearch} />
        <div class="toolbar-end">
          <ConfirmButton
            label="Reset state"
            question="Go back to the config’s state?"
            icon="reset"
            onClick={() => attempt(reset)}
          />
        </div>
      </div>
      {failure !== undefined && <p class="banner failure">{messageOf(failure)}</p>}
      {all?.length === 0 && (
        <Empty title="Nothing is stored">
          <p>
            Values, counters, lists and resources appear here when a mock keeps them, as with{' '}
            <code>{'state: {increment: calls}'}</code>.
          </p>
        </Empty>
      )}
      {all?.[0] && shown.length === 0 && <Empty title="No name fits the filter" />}
      {shown.length > 0 && <Items items={shown} />}
      <footer class="status-bar">
        <span>{shownOf(shown.length, all?.length ?? 0, 'item')}</span>
      </footer>
    </div>
  );
}
