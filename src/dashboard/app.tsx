import { useMemo, useState } from 'preact/hooks';
import type { MappingView, ScenarioView, Status } from '../admin/shapes.js';
import { Client } from './api/client.js';
import { useFeed } from './api/use-feed.js';
import { useFetched } from './api/use-fetched.js';
import { MocksPage } from './mocks/page.js';
import { SessionContext } from './session.js';
import { Banners } from './shell/banners.js';
import { usePage } from './shell/pages.js';
import { Steering } from './shell/steering.js';
import { Toast, useToast } from './shell/toast.js';
import { TokenForm, useToken } from './shell/token-form.js';
import { TopBar } from './shell/top-bar.js';
import { StatePage } from './state/page.js';
import { TrafficPage } from './traffic/page.js';

async function settingsOf(client: Client) {
  const [status, mappings, scenarios] = await Promise.all([
    client.get<Status>('/status'),
    client.get<MappingView[]>('/mappings'),
    client.get<ScenarioView>('/scenario'),
  ]);
  return { status, mappings, scenarios };
}

export function App() {
  const [login, setToken] = useToken();
  const [scope, setScope] = useState('');
  const client = useMemo(() => new Client(login.token, scope), [login, scope]);
  const { connection, rows, revision, activity } = useFeed(client);
  const { value: settings } = useFetched(async () => (revision ? settingsOf(client) : undefined), {
    revision,
  });
  const { notice, notify, attempt } = useToast(client);
  const page = usePage();

  if (connection === 'locked')
    return <TokenForm wasRefused={login.token !== ''} onSubmit={setToken} />;
  const mappings = settings?.mappings ?? [];
  return (
    <SessionContext value={{ client, mappings, revision, activity, notify, attempt }}>
      <TopBar page={page} connection={connection}>
        {settings && (
          <Steering
            scenarios={settings.scenarios}
            scopes={settings.status.scopes}
            onScope={setScope}
          />
        )}
      </TopBar>
      <Banners status={settings?.status} connection={connection} />
      {settings && (
        <main key={scope}>
          {/* It stays mounted, to keep its filters, its selection and its place in the list. */}
          <TrafficPage rows={rows} isShown={page === 'traffic'} />
          {page === 'mocks' && <MocksPage scenario={settings.scenarios.scenario} />}
          {page === 'state' && <StatePage />}
        </main>
      )}
      <Toast notice={notice} />
    </SessionContext>
  );
}
