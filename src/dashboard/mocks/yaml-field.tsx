import type { TargetedKeyboardEvent } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Mistake } from '../../admin/shapes.js';

interface FieldProps {
  text: string;
  mistakes: Mistake[];
  onInput(text: string): void;
  onSave(): void;
}

const lineNumbersOf = (text: string): string =>
  Array.from(text.split('\n'), (_, at) => at + 1).join('\n');

function goTo(field: HTMLTextAreaElement | null, { line, column = 1 }: Partial<Mistake>): void {
  if (!field || !line) return;
  const above = field.value.split('\n').slice(0, line - 1);
  const at = above.reduce((sum, text) => sum + text.length + 1, column - 1);
  field.focus();
  field.setSelectionRange(at, at);
  const lineHeight = Number.parseFloat(getComputedStyle(field).lineHeight);
  field.scrollTop = line * lineHeight - field.clientHeight / 2;
}

/** Tab is left to move the focus, so Enter does the indenting. */
function breakLine({ value, selectionStart }: HTMLTextAreaElement): boolean {
  const line = value.slice(0, selectionStart).split('\n').at(-1) ?? '';
  const depth = (/^[ -]*/.exec(line)?.[0].length ?? 0) + (/: ?[|>]?-?$/.test(line) ? 2 : 0);
  // Unlike setting the value, this command keeps the browser's undo history.
  return document.execCommand('insertText', false, `\n${' '.repeat(depth)}`);
}

const Mistakes = (props: { mistakes: Mistake[]; onPick(mistake: Mistake): void }) => (
  <div id="mistakes" class="mistakes" role="alert">
    {props.mistakes.map((mistake) => (
      <button type="button" onClick={() => props.onPick(mistake)}>
        <strong>{mistake.line ? `Line ${mistake.line}` : mistake.field}</strong> {mistake.message}
      </button>
    ))}
  </div>
);

export function YamlField({ text, mistakes, onInput, onSave }: FieldProps) {
  const field = useRef<HTMLTextAreaElement>(null);
  const backdrop = useRef<HTMLDivElement>(null);
  const numbers = useMemo(() => lineNumbersOf(text), [text]);
  useLayoutEffect(() => goTo(field.current, { line: 1 }), []);
  useEffect(() => mistakes[0] && goTo(field.current, mistakes[0]), [mistakes]);

  const onKeyDown = (event: TargetedKeyboardEvent<HTMLTextAreaElement>) => {
    if (event.isComposing) return;
    if ((event.ctrlKey || event.metaKey) && (event.key === 's' || event.key === 'Enter')) {
      event.preventDefault();
      onSave();
    } else if (event.key === 'Enter' && breakLine(event.currentTarget)) event.preventDefault();
  };
  const onScroll = () =>
    backdrop.current?.style.setProperty('top', `${-(field.current?.scrollTop ?? 0)}px`);
  return (
    <>
      <div class="yaml-field">
        <div ref={backdrop} class="backdrop" aria-hidden="true">
          <pre>{numbers}</pre>
          {mistakes.map(
            ({ line }) => line && <mark style={{ '--line-number': line }}>{line}</mark>,
          )}
        </div>
        <textarea
          ref={field}
          aria-label="The mock, in YAML"
          aria-invalid={mistakes.length > 0}
          aria-describedby="mistakes"
          wrap="off"
          spellcheck={false}
          autocapitalize="off"
          value={text}
          onInput={(event) => onInput(event.currentTarget.value)}
          onKeyDown={onKeyDown}
          onScroll={onScroll}
        />
      </div>
      <Mistakes mistakes={mistakes} onPick={(mistake) => goTo(field.current, mistake)} />
    </>
  );
}
