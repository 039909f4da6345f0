import type { ExchangeDetail } from '../../admin/shapes.js';
import type { MockAddress } from '../api/mocks.js';
import { formatClock, formatDuration, formatSize } from '../text/units.js';
import { Code } from '../widgets/code.js';
import { SOURCES, SourceBadge } from './badges.js';
import { Guarded, Pair, Section } from './pairs.js';

interface SummaryProps {
  detail: ExchangeDetail;
  onEdit(mock: MockAddress): void;
}

const MockLink = ({ id, detail: { mapping }, onEdit }: SummaryProps & { id: string }) => (
  <button type="button" class="link" onClick={() => mapping && onEdit({ mapping, id })}>
    {id}
  </button>
);

function Facts({ detail, onEdit }: SummaryProps) {
  const { origin, url, servedBy, mock, mapping, fault, type, size, httpVersion } = detail;
  return (
    <dl class="pairs">
      <Pair name="URL">
        <span class="literal">
          <Guarded name="the URL" value={origin + url} />
        </span>
      </Pair>
      {servedBy && (
        <Pair name="Served by">
          <SourceBadge source={servedBy} /> {SOURCES[servedBy]}
        </Pair>
      )}
      {mock && (
        <Pair name="Mock">
          <MockLink id={mock} detail={detail} onEdit={onEdit} />
        </Pair>
      )}
      {fault && <Pair name="Fault">{fault}</Pair>}
      <Pair name="Mapping">{mapping ?? 'None is for this host'}</Pair>
      <Pair name="Response">
        {[type, formatSize(size), `HTTP/${httpVersion}`].filter(Boolean).join(' · ')}
      </Pair>
    </dl>
  );
}

function Timing({ detail: { timestamp, waitMs, durationMs, isOpen } }: { detail: ExchangeDetail }) {
  const wait = waitMs ?? durationMs;
  const share = (milliseconds: number) => `${(milliseconds / (durationMs || 1)) * 100}%`;
  const phase = (name: string, start: number, length: number) => (
    <Pair name={name}>
      <span class="track">
        <i data-phase={name} style={{ marginLeft: share(start), width: share(length) }} />
      </span>
      <span>{formatDuration(length)}</span>
    </Pair>
  );
  return (
    <dl class="pairs timing">
      <Pair name="Started">{formatClock(timestamp) + timestamp.slice(19, 23)}</Pair>
      {phase('Waiting', 0, wait)}
      {waitMs !== null && phase('Download', wait, Math.max(0, durationMs - wait))}
      {phase(isOpen ? 'So far' : 'Total', 0, durationMs)}
    </dl>
  );
}

const Webhook = ({ method, url, status, failure, durationMs }: ExchangeDetail['webhooks'][0]) => (
  <li>
    <span class="literal">
      {method} <Guarded name="the webhook’s URL" value={url} />
    </span>
    <div class={failure ? 'failure' : 'faint'}>
      {[status, failure, formatDuration(durationMs)].filter(Boolean).join(' · ')}
    </div>
  </li>
);

export function Summary({ detail, onEdit }: SummaryProps) {
  const { nearMisses, notes, console: output, webhooks } = detail;
  return (
    <>
      <Facts detail={detail} onEdit={onEdit} />
      {notes.map((note) => (
        <p class="note">{note}</p>
      ))}
      {nearMisses.length > 0 && (
        <Section title="Why close mocks missed">
          <ul class="cards">
            {nearMisses.map(({ id, reason }) => (
              <li key={id}>
                <MockLink id={id} detail={detail} onEdit={onEdit} /> {reason}
              </li>
            ))}
          </ul>
        </Section>
      )}
      {output.length > 0 && (
        <Section title="Script console">
          <Code text={output.join('\n')} />
        </Section>
      )}
      {webhooks.length > 0 && (
        <Section title="Webhooks">
          <ul class="cards">{webhooks.map(Webhook)}</ul>
        </Section>
      )}
      <Section title="Timing">
        <Timing detail={detail} />
      </Section>
    </>
  );
}
