import { useMemo, useState } from 'preact/hooks';
import type { Message } from '../../admin/shapes.js';
import { useSession } from '../session.js';
import { indentJson, isJson } from '../text/json.js';
import { formatSize } from '../text/units.js';
import { indentXml } from '../text/xml.js';
import { Button } from '../widgets/button.js';
import { copy } from '../widgets/clipboard.js';
import { Code } from '../widgets/code.js';
import { fieldsOf, Pairs } from './pairs.js';

const DUMPED_BYTES = 1024;
const MAX_FIELDS = 500;

const headerOf = ({ headers }: Message, wanted: string): string =>
  headers.find(({ name }) => name.toLowerCase() === wanted)?.value ?? '';

export function hexDump(base64: string): string {
  const bytes = atob(base64);
  const hex = (number: number, width: number) => number.toString(16).padStart(width, '0');
  const lines = (bytes.slice(0, DUMPED_BYTES).match(/.{1,16}/gs) ?? []).map((line, at) => {
    const codes = [...line].map((byte) => hex(byte.charCodeAt(0), 2)).join(' ');
    return `${hex(at * 16, 4)}  ${codes.padEnd(47)}  ${line.replace(/[^ -~]/g, '.')}`;
  });
  return [...lines, ...(bytes.length > DUMPED_BYTES ? ['…'] : [])].join('\n');
}

/** In an `img`, even an SVG can run no script and load nothing. */
const Picture = ({ source }: { source: string }) => (
  <img class="picture" src={source} alt="The body" />
);

/** A better view than the plain text, if there is one. */
function formatted({ body: { text, base64, isTruncated } }: Message, type: string) {
  if (text === undefined) {
    const isImage = /^image\/[\w.+-]+$/.test(type);
    return isImage ? <Picture source={`data:${type};base64,${base64}`} /> : undefined;
  }
  if (type === 'image/svg+xml')
    return <Picture source={`data:${type},${encodeURIComponent(text)}`} />;
  if (isTruncated ? /[/+]json$/.test(type) : isJson(text))
    return <Code text={indentJson(text)} isJson />;
  if (/[/+]xml$/.test(type)) return <Code text={indentXml(text)} />;
  const fields = type.endsWith('urlencoded') ? fieldsOf(text) : [];
  return fields.length > 0 && fields.length <= MAX_FIELDS ? <Pairs pairs={fields} /> : undefined;
}

export function BodyView({ message }: { message: Message }) {
  const { attempt, notify } = useSession();
  const [isRaw, setRaw] = useState(false);
  const { text, base64 = '', size, isTruncated } = message.body;
  const type = headerOf(message, 'content-type').replace(/;.*/, '').trim().toLowerCase();
  const better = useMemo(() => formatted(message, type), [text, base64, type]);
  const raw = useMemo(() => text ?? hexDump(base64), [text, base64]);
  if (size === 0) return <p class="faint">No body</p>;

  const encoding = headerOf(message, 'content-encoding');
  const facts = [type, encoding ? `${formatSize(size)} as ${encoding}` : formatSize(size)];
  const copyBody = async () => {
    await copy(text ?? base64);
    notify({ text: text === undefined ? 'Copied the body, in base64.' : 'Copied the body.' });
  };
  return (
    <section class="section">
      <div class="body-bar">
        <h3>Body</h3>
        <span class="faint">{facts.filter(Boolean).join(' · ')}</span>
        {better && (
          <Button label={isRaw ? 'Formatted' : 'Raw'} look="quiet" onClick={() => setRaw(!isRaw)} />
        )}
        <Button label="Copy the body" icon="copy" look="bare" onClick={() => attempt(copyBody)} />
      </div>
      {isTruncated && (
        <p class="note">
          Only the start was kept. Raise <code>limits.journal-body</code> to see more.
        </p>
      )}
      {(!isRaw && better) || <Code text={raw} />}
    </section>
  );
}
