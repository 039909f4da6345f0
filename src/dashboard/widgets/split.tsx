import type { ComponentChildren, TargetedKeyboardEvent, TargetedPointerEvent } from 'preact';
import { useRef, useState } from 'preact/hooks';

const [MIN_SHARE, MAX_SHARE] = [25, 70];
const STEPS: Record<string, number> = { ArrowLeft: 5, ArrowRight: -5 };

/** A list with a pane beside it, or below it in a narrow window. */
export function Split({
  pane,
  children,
}: {
  pane: ComponentChildren;
  children: ComponentChildren;
}) {
  const whole = useRef<HTMLDivElement>(null);
  const [share, setShare] = useState(46);
  const resize = (wanted: number) => setShare(Math.min(MAX_SHARE, Math.max(MIN_SHARE, wanted)));
  const drag = ({ currentTarget, pointerId, clientX }: TargetedPointerEvent<HTMLElement>) => {
    if (!whole.current || !currentTarget.hasPointerCapture(pointerId)) return;
    const { right, width } = whole.current.getBoundingClientRect();
    resize(((right - clientX) / width) * 100);
  };
  const step = ({ key }: TargetedKeyboardEvent<HTMLElement>) => resize(share + (STEPS[key] ?? 0));
  return (
    <div class="split" ref={whole} style={{ '--pane': `${share}%` }}>
      <div class="split-list">{children}</div>
      {pane && (
        <hr
          tabIndex={0}
          aria-label="Width of the pane"
          aria-orientation="vertical"
          aria-valuenow={Math.round(share)}
          onPointerDown={(event) => {
            event.preventDefault();
            event.currentTarget.setPointerCapture(event.pointerId);
          }}
          onPointerMove={drag}
          onKeyDown={step}
        />
      )}
      {pane}
    </div>
  );
}

interface PaneProps {
  label: string;
  onClose(): void;
  children: ComponentChildren;
}

export const Pane = ({ label, onClose, children }: PaneProps) => (
  <section
    class="pane"
    aria-label={label}
    tabIndex={-1}
    onKeyDown={({ key }) => key === 'Escape' && onClose()}
  >
    {children}
  </section>
);
