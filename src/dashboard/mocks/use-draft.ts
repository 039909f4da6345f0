import { useEffect, useState } from 'preact/hooks';
import type { Mistake, MockView } from '../../admin/shapes.js';
import { messageOf, Refusal } from '../api/client.js';
import { addMock, addressOf, mockPath, replaceMock } from '../api/mocks.js';
import { useFetched } from '../api/use-fetched.js';
import { useSession } from '../session.js';

/** Without an id, it is a mock that is still to be added. */
export interface EditorTarget {
  mapping: string;
  id?: string;
}

const BLANK = `method: GET
path: /example
response:
  code: 200
  json: {hello: world}
`;

/** Unsaved text outlives its editor, so that a look at another request loses nothing. */
const unsaved = new Map<string, string>();

export const forgetDrafts = (): void => unsaved.clear();

const mistakesOf = (error: unknown): Mistake[] =>
  error instanceof Refusal && error.mistakes.length > 0
    ? error.mistakes
    : [{ field: '', message: messageOf(error) }];

/** The mock as the server has it. */
function useStored({ mapping, id }: EditorTarget) {
  const { client, revision } = useSession();
  const load = async (): Promise<{ mock?: MockView; yaml: string }> => {
    if (id === undefined) return { yaml: BLANK };
    const path = mockPath({ mapping, id });
    const [mock, yaml] = await Promise.all([client.get<MockView>(path), client.getYaml(path)]);
    return { mock, yaml };
  };
  const { value, failure } = useFetched(load, { revision });
  return { ...value, failure };
}

/** The text in the editor. Until it is edited, it follows the server's. */
export function useDraft(target: EditorTarget) {
  const { client } = useSession();
  const key = JSON.stringify([client.scope, target.id && target.mapping, target.id]);
  const { mock, yaml, failure } = useStored(target);
  const [edited, setEdited] = useState(unsaved.get(key));
  // The server writes YAML in its own way. The user's layout stays until the mock changes again.
  const [saved, setSaved] = useState<{ text: string; asStored: string } | undefined>(undefined);
  const [mistakes, setMistakes] = useState<Mistake[]>([]);
  useEffect(() => setSaved((old) => (old?.asStored === yaml ? old : undefined)), [yaml]);
  const clean = saved?.text ?? yaml;
  const text = edited ?? clean;

  const edit = (next: string | undefined) => {
    if (next === undefined || next === clean) {
      unsaved.delete(key);
      setMistakes([]);
    } else unsaved.set(key, next);
    setEdited(unsaved.get(key));
  };
  const save = async (sent = text ?? ''): Promise<MockView | undefined> => {
    try {
      const stored = await (mock
        ? replaceMock(client, mock, sent)
        : addMock(client, target.mapping, sent));
      setSaved({ text: sent, asStored: await client.getYaml(mockPath(addressOf(stored))) });
      // The user may have typed on in the meantime.
      if (unsaved.get(key) === sent) edit(undefined);
      setMistakes([]);
      return stored;
    } catch (error) {
      setMistakes(mistakesOf(error));
      return undefined;
    }
  };
  return { mock, failure, text, isDirty: edited !== undefined, mistakes, edit, save };
}

export type Draft = ReturnType<typeof useDraft>;
