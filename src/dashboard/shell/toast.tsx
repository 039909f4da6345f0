import { useEffect, useState } from 'preact/hooks';
import { type Client, messageOf } from '../api/client.js';
import { type Notice, useSession } from '../session.js';
import { Button } from '../widgets/button.js';

const SHOWN_FOR = 5000;

export function useToast(client: Client) {
  const [notice, notify] = useState<Notice | undefined>(undefined);
  useEffect(() => {
    // What the user may want to act on stays until it is closed.
    if (!notice || notice.undo || notice.isFailure) return;
    const timer = setTimeout(() => notify(undefined), SHOWN_FOR);
    return () => clearTimeout(timer);
  }, [notice]);
  // An Undo belongs to the scope that it was offered in.
  useEffect(() => notify(undefined), [client]);
  const attempt = async (action: () => Promise<unknown>): Promise<void> => {
    await action().catch((error) => notify({ text: messageOf(error), isFailure: true }));
  };
  return { notice, notify, attempt };
}

export function Toast({ notice }: { notice: Notice | undefined }) {
  const { notify, attempt } = useSession();
  const undo = async () => {
    notify(undefined);
    await notice?.undo?.();
    notify({ text: 'Undone.' });
  };
  return (
    <div class="toast-place" role="status">
      {notice && (
        <div class={`toast ${notice.isFailure ? 'failure' : ''}`}>
          <span>{notice.text}</span>
          {notice.undo && <Button label="Undo" onClick={() => attempt(undo)} />}
          <Button label="Dismiss" icon="close" look="bare" onClick={() => notify(undefined)} />
        </div>
      )}
    </div>
  );
}
