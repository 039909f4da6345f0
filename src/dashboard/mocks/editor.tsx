import { useRef } from 'preact/hooks';
import type { MockView } from '../../admin/shapes.js';
import { isRefusal, messageOf } from '../api/client.js';
import { addressOf, mockPath } from '../api/mocks.js';
import { useSession } from '../session.js';
import { asListEntry } from '../text/yaml.js';
import { Button, ConfirmButton } from '../widgets/button.js';
import { copy } from '../widgets/clipboard.js';
import { Empty } from '../widgets/empty.js';
import { choicesOf, Select } from '../widgets/fields.js';
import { Pane } from '../widgets/split.js';
import { MockSwitch, OriginBadge } from './controls.js';
import { type Draft, type EditorTarget, useDraft } from './use-draft.js';
import { YamlField } from './yaml-field.js';

interface EditorProps {
  target: EditorTarget;
  /** A new mock has got its id, or is for another mapping. */
  onMove?(target: EditorTarget): void;
  onClose(): void;
}

function standingOf({ mock, isDirty, mistakes }: Draft): [tone: string, text: string] {
  if (mistakes.length > 0) return ['failure', 'Not saved'];
  if (!mock) return ['faint', 'Not added yet'];
  if (isDirty) return ['warning', 'Unsaved changes'];
  return mock.enabled ? ['success', 'Applied'] : ['faint', 'Switched off'];
}

function Form({ draft, onMove, onClose }: EditorProps & { draft: Draft }) {
  const { client, attempt, notify } = useSession();
  const { mock, text = '', isDirty, mistakes, edit } = draft;
  const isSaving = useRef(false);
  const save = async () => {
    if (isSaving.current || (mock && !isDirty)) return;
    isSaving.current = true;
    const stored = await draft.save();
    isSaving.current = false;
    if (stored && !mock) onMove?.(addressOf(stored));
  };
  const copyYaml = async () => {
    await copy(asListEntry(text));
    notify({ text: 'Copied. Paste it under "mocks:" in the config.' });
  };
  const remove = async (old: MockView) => {
    await client.send('DELETE', mockPath(addressOf(old)));
    edit(undefined);
    onClose();
    notify({ text: `Deleted ${old.id}.` });
  };
  const [tone, standing] = standingOf(draft);
  return (
    <>
      <YamlField text={text} mistakes={mistakes} onInput={edit} onSave={save} />
      <div class="actions">
        <Button label="Save" look="primary" hint="Ctrl+S or ⌘S" onClick={save} />
        {isDirty && <Button label="Revert" onClick={() => edit(undefined)} />}
        <output class={tone}>{standing}</output>
        <div class="toolbar-end">
          <Button label="Copy as YAML" look="quiet" onClick={() => attempt(copyYaml)} />
          {mock && (
            <ConfirmButton
              label="Delete"
              question="Delete it?"
              look="quiet"
              onClick={() => attempt(() => remove(mock))}
            />
          )}
        </div>
      </div>
      <p class="small-print">
        Not written to the config file: this lasts until a reset or a restart. Copy it to keep it.
      </p>
    </>
  );
}

function Content(props: EditorProps & { draft: Draft }) {
  const { mock, text, failure } = props.draft;
  if (isRefusal(failure, 404)) return <Empty title="This mock is gone" />;
  if (text === undefined) return failure ? <Empty title={messageOf(failure)} /> : null;
  if (mock?.['x-mockover'].source !== 'resource') return <Form {...props} />;
  return (
    <Empty title="A route of a resource">
      <p>
        It can be switched off, but has no config of its own. To change its answer, add a mock for
        the same path.
      </p>
    </Empty>
  );
}

function OpenEditor(props: EditorProps) {
  const { target, onMove, onClose } = props;
  const { mappings } = useSession();
  const draft = useDraft(target);
  return (
    <Pane label="Mock editor" onClose={onClose}>
      <header>
        {draft.mock && <MockSwitch mock={draft.mock} />}
        <h2>{target.id ?? 'New mock'}</h2>
        {draft.mock && <OriginBadge mock={draft.mock} />}
        {target.id === undefined && mappings.length > 1 && (
          <Select
            label="Mapping to add it to"
            value={target.mapping}
            choices={choicesOf(mappings.map(({ name }) => name))}
            onChange={(mapping) => onMove?.({ mapping })}
          />
        )}
        <Button label="Close" icon="close" look="bare" onClick={onClose} />
      </header>
      <Content {...props} draft={draft} />
    </Pane>
  );
}

export function Editor(props: EditorProps) {
  const { mapping, id } = props.target;
  return <OpenEditor key={id && mockPath({ mapping, id })} {...props} />;
}
