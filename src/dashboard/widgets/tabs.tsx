import type { ComponentChildren, TargetedKeyboardEvent } from 'preact';

interface TabsProps<Name> {
  names: readonly Name[];
  current: Name;
  onChange(name: Name): void;
  children: ComponentChildren;
}

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

export function Tabs<Name extends string>({ names, current, onChange, children }: TabsProps<Name>) {
  const onKeyDown = ({ key, currentTarget }: TargetedKeyboardEvent<HTMLElement>) => {
    const step = STEPS[key];
    if (!step) return;
    const at = (names.indexOf(current) + step + names.length) % names.length;
    onChange(names[at] as Name);
    (currentTarget.children[at] as HTMLElement).focus();
  };
  return (
    <>
      <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
        {names.map((name) => (
          <button
            key={name}
            type="button"
            role="tab"
            aria-selected={name === current}
            tabIndex={name === current ? 0 : -1}
            onClick={() => onChange(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div key={current} class="panel" role="tabpanel" aria-label={current}>
        {children}
      </div>
    </>
  );
}
