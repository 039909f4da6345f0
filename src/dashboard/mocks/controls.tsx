import type { MockView } from '../../admin/shapes.js';
import { addressOf, mockPath, responseNames } from '../api/mocks.js';
import { useSession } from '../session.js';
import { type Choice, Select, Switch } from '../widgets/fields.js';
import { ORIGINS } from './describe.js';

function usePatch(mock: MockView) {
  const { client, attempt } = useSession();
  return (change: Partial<MockView>) =>
    attempt(() => client.send('PATCH', mockPath(addressOf(mock)), change));
}

export function MockSwitch({ mock }: { mock: MockView }) {
  const patch = usePatch(mock);
  return <Switch label={mock.id} isOn={mock.enabled} onChange={(enabled) => patch({ enabled })} />;
}

export function PinSelect({ mock }: { mock: MockView }) {
  const patch = usePatch(mock);
  const pins = responseNames(mock).map((name): Choice => [name, `Always ${name}`]);
  return (
    <Select
      label={`Pin a response of ${mock.id}`}
      value={mock.pinned ?? ''}
      choices={[['', 'Not pinned'], ...pins]}
      onChange={(name) => patch({ pinned: name || null })}
    />
  );
}

export function OriginBadge({ mock }: { mock: MockView }) {
  const { source } = mock['x-mockover'];
  return (
    <span class="badge" data-tone={source} title={ORIGINS[source].hint}>
      {ORIGINS[source].label}
    </span>
  );
}
