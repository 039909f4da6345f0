import { useSession } from '../session.js';
import { Button } from '../widgets/button.js';
import { copy } from '../widgets/clipboard.js';
import { Empty } from '../widgets/empty.js';

/** Shown until the first request comes. */
export function Welcome() {
  const { client, mappings, attempt, notify } = useSession();
  const copyUrl = async (url: string) => {
    await copy(url);
    notify({ text: `Copied ${url}` });
  };
  return (
    <Empty title="Waiting for the first request">
      <p>Point your app at Mockover in place of its API, and each request appears here.</p>
      <ul class="routes">
        {mappings.flatMap(({ urls, to }) =>
          urls.map((url) => (
            <li key={url}>
              <code>{url}</code>
              <span class="faint">→ {to ?? 'mocks only'}</span>
              <Button
                label={`Copy ${url}`}
                icon="copy"
                look="bare"
                onClick={() => attempt(() => copyUrl(url))}
              />
            </li>
          )),
        )}
      </ul>
      {client.scope && (
        <p>
          Only requests with <code>X-Mockover-Scope: {client.scope}</code> are shown.
        </p>
      )}
      <p>Then pick one to mock it, delay it or make it fail.</p>
    </Empty>
  );
}
