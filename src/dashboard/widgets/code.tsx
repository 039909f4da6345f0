import { useMemo, useState } from 'preact/hooks';
import { piecesOf } from '../text/json.js';
import { formatCount } from '../text/units.js';
import { Button } from './button.js';

/** More than this takes the browser long enough to lay out that the user should ask for it. */
const SHOWN_AT_FIRST = 60_000;

const coloured = (json: string) =>
  piecesOf(json).map(({ text, kind }) =>
    kind ? <span class={`json-${kind}`}>{text}</span> : text,
  );

export function Code({ text, isJson = false }: { text: string; isJson?: boolean }) {
  const [isWhole, setWhole] = useState(false);
  // The same element again is skipped by the renderer, so live traffic costs a long body nothing.
  const block = useMemo(() => {
    const start = text.slice(0, SHOWN_AT_FIRST);
    return (
      <pre class="code">
        {isJson ? coloured(start) : start}
        {isWhole && text.slice(SHOWN_AT_FIRST)}
      </pre>
    );
  }, [text, isJson, isWhole]);
  const hidden = isWhole ? 0 : text.length - SHOWN_AT_FIRST;
  return (
    <>
      {block}
      {hidden > 0 && (
        <Button
          label={`Show ${formatCount(hidden)} more characters`}
          onClick={() => setWhole(true)}
        />
      )}
    </>
  );
}
