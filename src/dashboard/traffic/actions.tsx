import { useRef } from 'preact/hooks';
import type { ExchangeDetail, ExchangeSummary } from '../../admin/shapes.js';
import { type MockAddress, mockPath } from '../api/mocks.js';
import { useSession } from '../session.js';
import { curlCommand } from '../text/curl.js';
import { maskedUrl } from '../text/secrets.js';
import { asListEntry } from '../text/yaml.js';
import { Button } from '../widgets/button.js';
import { copy } from '../widgets/clipboard.js';
import {
  draftPath,
  mockRequest,
  type Origin,
  type Upset,
  upsetRequest,
} from './mock-from-request.js';

interface ActionsProps {
  row: ExchangeSummary;
  detail: ExchangeDetail | undefined;
  isGone: boolean;
  onEdit(mock: MockAddress): void;
}

/** A delay forwards, so it is not offered for a request that never reached the upstream. */
const FROM_UPSTREAM = new Set<string | null>(['upstream', 'patched', 'cache']);
const OUTCOMES = { delay: 'now waits 2 s before it goes upstream', fail: 'now fails with 500' };

function Overrides({ row, isGone, onEdit, origin }: ActionsProps & { origin: Origin }) {
  const { client, mappings, attempt, notify } = useSession();
  // Each action takes several calls, and those of a double click must not interleave.
  const queue = useRef(Promise.resolve());
  const inTurn = (action: () => Promise<void>) => () => {
    queue.current = queue.current.then(() => attempt(action));
  };
  const upset = (kind: Upset) =>
    inTurn(async () => {
      const undo = await upsetRequest(client, origin, kind);
      notify({ text: `${row.method} ${maskedUrl(row.url)} ${OUTCOMES[kind]}.`, undo });
    });
  const isForwarded =
    FROM_UPSTREAM.has(row.servedBy) && mappings.some(({ name, to }) => name === row.mapping && to);
  return (
    <>
      <Button
        label="Mock this"
        icon="plus"
        look={row.mock ? undefined : 'primary'}
        hint="Answer requests like this one with a mock, and edit it"
        disabled={isGone}
        onClick={inTurn(async () => onEdit(await mockRequest(client, origin)))}
      />
      {isForwarded && (
        <Button
          label="Delay"
          icon="clock"
          hint="Hold requests like this one for 2 s"
          disabled={isGone}
          onClick={upset('delay')}
        />
      )}
      <Button
        label="Fail"
        icon="bolt"
        hint="Answer requests like this one with 500"
        disabled={isGone}
        onClick={upset('fail')}
      />
    </>
  );
}

function Copies({ row, detail, isGone }: ActionsProps) {
  const { client, attempt, notify } = useSession();
  const { mapping, mock, servedBy } = row;
  const copyYaml = async () => {
    const isMocked = mapping && mock && servedBy === 'mock';
    const path = isMocked ? mockPath({ mapping, id: mock }) : draftPath(row);
    await copy(asListEntry(await client.getYaml(path)));
    notify({ text: 'Copied. Paste it under "mocks:" in the config.' });
  };
  const copyCurl = async (exchange: ExchangeDetail) => {
    await copy(curlCommand(exchange));
    const caveat = exchange.request.body.isTruncated ? ' Only the start of the body was kept.' : '';
    notify({ text: `Copied as curl, with any secrets unmasked.${caveat}` });
  };
  return (
    <div class="toolbar-end">
      <Button
        label="Copy as YAML"
        look="quiet"
        disabled={isGone}
        onClick={() => attempt(copyYaml)}
      />
      <Button
        label="Copy as curl"
        look="quiet"
        disabled={!detail}
        onClick={() => detail && attempt(() => copyCurl(detail))}
      />
    </div>
  );
}

export function Actions(props: ActionsProps) {
  const { id, timestamp, mapping, mock, servedBy } = props.row;
  return (
    <div class="actions">
      {mapping && mock && (
        <Button
          label="Edit mock"
          icon="edit"
          look="primary"
          onClick={() => props.onEdit({ mapping, id: mock })}
        />
      )}
      {mapping && servedBy !== 'mock' && (
        <Overrides {...props} origin={{ id, timestamp, mapping }} />
      )}
      <Copies {...props} />
    </div>
  );
}
