import { useState } from 'preact/hooks';
import type { ConversationMessage, ExchangeDetail } from '../../admin/shapes.js';
import { indentJson, isJson } from '../text/json.js';
import { formatSize } from '../text/units.js';
import { Code } from '../widgets/code.js';
import { hexDump } from './body.js';

const MAX_SHOWN = 200;
const SUMMARY_LENGTH = 200;

function Content({ text, base64 = '' }: ConversationMessage) {
  if (text === undefined) return <Code text={hexDump(base64)} />;
  return isJson(text) ? <Code text={indentJson(text)} isJson /> : <Code text={text} />;
}

function Row({ message, since }: { message: ConversationMessage; since: string }) {
  const [isOpen, setOpen] = useState(false);
  const { direction, label, text, size, timestamp } = message;
  const seconds = (Date.parse(timestamp) - Date.parse(since)) / 1000;
  return (
    <details class="message" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <b data-direction={direction}>{direction === 'in' ? '↑ client' : '↓ mock'}</b>
        {label && <span class="faint">{label}</span>}
        <code>{text?.slice(0, SUMMARY_LENGTH) ?? formatSize(size)}</code>
        <span class="faint">{seconds.toFixed(2)} s</span>
      </summary>
      {isOpen && <Content {...message} />}
    </details>
  );
}

/** What passed on a WebSocket or a stream, the oldest first. */
export function Messages({ detail }: { detail: ExchangeDetail }) {
  const shown = detail.messages.slice(-MAX_SHOWN);
  const hidden = detail.messageCount - shown.length;
  if (shown.length === 0) return <p class="faint">No messages</p>;
  return (
    <section class="section">
      {hidden > 0 && (
        <p class="note">
          The latest {shown.length} of {detail.messageCount}.
        </p>
      )}
      {shown.map((message, at) => (
        <Row key={hidden + at} message={message} since={detail.timestamp} />
      ))}
    </section>
  );
}
