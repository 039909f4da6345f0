import { useEffect, useState } from 'preact/hooks';
import type { ExchangeDetail, ExchangeSummary } from '../../admin/shapes.js';
import { messageOf } from '../api/client.js';
import type { MockAddress } from '../api/mocks.js';
import { useFetched } from '../api/use-fetched.js';
import { useSession } from '../session.js';
import { maskedUrl } from '../text/secrets.js';
import { Button } from '../widgets/button.js';
import { Pane } from '../widgets/split.js';
import { Tabs } from '../widgets/tabs.js';
import { Actions } from './actions.js';
import { StatusCode } from './badges.js';
import { BodyView } from './body.js';
import { Messages } from './messages.js';
import { fieldsOf, Pairs, Section } from './pairs.js';
import { Summary } from './summary.js';

const TABS = ['Summary', 'Headers', 'Payload', 'Response', 'Messages'] as const;

export type DetailTab = (typeof TABS)[number];

interface DetailProps {
  row: ExchangeSummary;
  /** Whether the journal has dropped it. What was loaded stays readable. */
  isGone: boolean;
  tab: DetailTab;
  onTab(tab: DetailTab): void;
  onEdit(mock: MockAddress): void;
  onClose(): void;
}

function Panel({
  tab,
  detail,
  onEdit,
}: Pick<DetailProps, 'tab' | 'onEdit'> & { detail: ExchangeDetail }) {
  const { request, response, url } = detail;
  if (tab === 'Summary') return <Summary detail={detail} onEdit={onEdit} />;
  if (tab === 'Response') return <BodyView message={response} />;
  if (tab === 'Messages') return <Messages detail={detail} />;
  if (tab === 'Headers') {
    return (
      <>
        <Section title="Response headers">
          <Pairs pairs={response.headers} />
        </Section>
        <Section title="Request headers">
          <Pairs pairs={request.headers} />
        </Section>
      </>
    );
  }
  const query = fieldsOf(/\?(.*)/s.exec(url)?.[1] ?? '');
  return (
    <>
      {query.length > 0 && (
        <Section title="Query">
          <Pairs pairs={query} />
        </Section>
      )}
      <BodyView message={request} />
    </>
  );
}

/** Loads it again each time that the stream sends a new row for it. */
function useDetail(row: ExchangeSummary, isGone: boolean) {
  const { client } = useSession();
  const [asked, setAsked] = useState(0);
  const { value, failure } = useFetched<ExchangeDetail>(
    async () => {
      if (isGone) throw new Error('The journal no longer has this request.');
      return client.get(`/requests/${row.id}`);
    },
    { revision: row, activity: asked },
  );
  const isThisOne = value?.id === row.id && value.timestamp === row.timestamp;
  const detail = isThisOne ? value : undefined;
  // The body of an open stream grows with no event to say so.
  useEffect(() => void (detail?.isOpen && setAsked((count) => count + 1)), [detail]);
  return { detail, failure };
}

export function Detail({ row, isGone, tab, onTab, onEdit, onClose }: DetailProps) {
  const { detail, failure } = useDetail(row, isGone);
  const tabs = TABS.filter((name) => name !== 'Messages' || name === tab || detail?.messageCount);
  return (
    <Pane label="Request details" onClose={onClose}>
      <header>
        <span class="method">{row.method}</span>
        <h2>{maskedUrl(row.url)}</h2>
        <StatusCode row={detail ?? row} />
        <Button label="Close" icon="close" look="bare" onClick={onClose} />
      </header>
      <Actions row={row} detail={detail} isGone={isGone} onEdit={onEdit} />
      <Tabs names={tabs} current={tab} onChange={onTab}>
        {isGone && detail && <p class="note">The journal no longer has this request.</p>}
        {detail && <Panel key={detail.id} tab={tab} detail={detail} onEdit={onEdit} />}
        {!detail && failure !== undefined && <p class="note">{messageOf(failure)}</p>}
      </Tabs>
    </Pane>
  );
}
