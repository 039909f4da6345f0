import type { MockView } from '../../admin/shapes.js';
import { addressOf, type MockAddress, mockPath, responseNames } from '../api/mocks.js';
import { formatCount } from '../text/units.js';
import { useWindow } from '../widgets/use-window.js';
import { MockSwitch, OriginBadge, PinSelect } from './controls.js';
import { answerOf, conditionsOf, methodOf, pathOf } from './describe.js';

const LAYOUT = { rowHeight: 46 };

interface ListProps {
  mocks: MockView[];
  scenario: string | null;
  opened: Partial<MockAddress> | undefined;
  onOpen(mock: MockAddress): void;
}

function Row({ mock, scenario, opened, onOpen }: Omit<ListProps, 'mocks'> & { mock: MockView }) {
  const { mapping, calls } = mock['x-mockover'];
  const isWaiting = mock.scenario !== undefined && String(mock.scenario) !== scenario;
  const about = [
    mock.id,
    mock.scenario !== undefined && `${isWaiting ? 'waits for' : 'in'} scenario ${mock.scenario}`,
    conditionsOf(mock),
    mock.description,
  ];
  return (
    <li
      class={`row mock-columns ${mock.enabled && !isWaiting ? '' : 'off'}`}
      aria-current={opened?.id === mock.id && opened.mapping === mapping}
    >
      <MockSwitch mock={mock} />
      <button type="button" class="mock-name" onClick={() => onOpen(addressOf(mock))}>
        <span class="path">
          <span class="method">{methodOf(mock)}</span> {pathOf(mock)}
        </span>
        <span class="faint">{about.filter(Boolean).join(' · ')}</span>
      </button>
      <span class="col-answer">
        {responseNames(mock).length > 0 ? <PinSelect mock={mock} /> : answerOf(mock)}
      </span>
      <span class="col-mapping faint">{mapping}</span>
      <span class="col-origin">
        <OriginBadge mock={mock} />
      </span>
      <span class={`col-hits ${calls ? '' : 'faint'}`} title="Hits">
        {formatCount(calls)}
      </span>
    </li>
  );
}

export function MockList({ mocks, ...rest }: ListProps) {
  const { scroller, sheet, shown } = useWindow(mocks, LAYOUT);
  return (
    <>
      <div class="list-head mock-columns" aria-hidden="true">
        <span>On</span>
        <span>Mock</span>
        <span class="col-answer">Response</span>
        <span class="col-mapping">Mapping</span>
        <span class="col-origin">From</span>
        <span class="col-hits">Hits</span>
      </div>
      <div {...scroller} class="list">
        <ul aria-label="Mocks" style={sheet}>
          {shown.map((mock) => (
            <Row key={mockPath(addressOf(mock))} mock={mock} {...rest} />
          ))}
        </ul>
      </div>
    </>
  );
}
