import { useMemo, useRef, useState } from 'preact/hooks';
import type { MockView } from '../../admin/shapes.js';
import { messageOf } from '../api/client.js';
import { mocksPath } from '../api/mocks.js';
import { useFetched } from '../api/use-fetched.js';
import { useSession } from '../session.js';
import { compileSearch } from '../text/search.js';
import { shownOf } from '../text/units.js';
import { Button, ConfirmButton } from '../widgets/button.js';
import { Empty } from '../widgets/empty.js';
import { choicesOf, Search, Select } from '../widgets/fields.js';
import { Split } from '../widgets/split.js';
import { searchTextOf } from './describe.js';
import { Editor } from './editor.js';
import { MockList } from './list.js';
import { type EditorTarget, forgetDrafts } from './use-draft.js';

interface Filter {
  search: string;
  mapping: string;
}

function useMocks({ search, mapping }: Filter) {
  const { client, mappings, revision, activity } = useSession();
  const load = async () => {
    const lists = mappings.map(({ name }) => client.get<MockView[]>(mocksPath(name)));
    return (await Promise.all(lists)).flat();
  };
  const names = mappings.map(({ name }) => name);
  const { value: all, failure } = useFetched(load, { revision: `${revision} ${names}`, activity });
  const shown = useMemo(() => {
    const isFound = compileSearch(search);
    return (all ?? []).filter(
      (mock) =>
        (!mapping || mock['x-mockover'].mapping === mapping) &&
        (!search || isFound(searchTextOf(mock))),
    );
  }, [all, search, mapping]);
  return { all, shown, failure };
}

interface ToolbarProps {
  filter: Filter;
  onFilter(filter: Filter): void;
  onOpen(target: EditorTarget | undefined): void;
}

function Toolbar({ filter, onFilter, onOpen }: ToolbarProps) {
  const { client, mappings, attempt, notify } = useSession();
  const names = mappings.map(({ name }) => name);
  const reset = async () => {
    await client.send('POST', '/reset');
    onOpen(undefined);
    forgetDrafts();
    notify({ text: 'Everything is as the config has it.' });
  };
  return (
    <div class="toolbar">
      <Search
        label="Filter mocks"
        value={filter.search}
        onChange={(search) => onFilter({ ...filter, search })}
      />
      {names.length > 1 && (
        <Select
          label="Mapping"
          value={filter.mapping}
          choices={[['', 'Any mapping'], ...choicesOf(names)]}
          onChange={(mapping) => onFilter({ ...filter, mapping })}
        />
      )}
      <div class="toolbar-end">
        <ConfirmButton
          label="Reset everything"
          question="Drop all changes, state and traffic?"
          icon="reset"
          look="quiet"
          onClick={() => attempt(reset)}
        />
        <Button
          label="New mock"
          icon="plus"
          onClick={() => onOpen({ mapping: filter.mapping || (names[0] ?? '') })}
        />
      </div>
    </div>
  );
}

export function MocksPage({ scenario }: { scenario: string | null }) {
  const { mappings } = useSession();
  const [filter, setFilter] = useState({ search: '', mapping: '' });
  const [opened, setOpened] = useState<EditorTarget | undefined>(undefined);
  const { all, shown, failure } = useMocks(filter);
  const opener = useRef<Element | null>(null);
  const open = (target: EditorTarget | undefined) => {
    opener.current = document.activeElement;
    setOpened(target);
  };
  const close = () => {
    setOpened(undefined);
    (opener.current as HTMLElement | null)?.focus();
  };
  return (
    <div class={`page ${mappings.length > 1 ? 'many-mappings' : ''}`}>
      <Toolbar filter={filter} onFilter={setFilter} onOpen={open} />
      <Split pane={opened && <Editor target={opened} onMove={setOpened} onClose={close} />}>
        {!all && failure !== undefined && <Empty title={messageOf(failure)} />}
        {all?.length === 0 && (
          <Empty title="No mocks yet">
            <p>
              Pick a request under <a href="#traffic">Traffic</a> and press Mock this, or write one
              with New mock.
            </p>
          </Empty>
        )}
        {all?.[0] && shown.length === 0 && <Empty title="No mock fits the filters" />}
        {shown.length > 0 && (
          <MockList mocks={shown} scenario={scenario} opened={opened} onOpen={open} />
        )}
      </Split>
      <footer class="status-bar">
        <span>{shownOf(shown.length, all?.length ?? 0, 'mock')}</span>
        <span>Changes made here are not written to the config file.</span>
      </footer>
    </div>
  );
}
