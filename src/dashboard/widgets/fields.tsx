export type Choice = [value: string, label: string];

export const choicesOf = (values: string[]): Choice[] => values.map((value) => [value, value]);

interface FieldProps {
  label: string;
  value: string;
  onChange(value: string): unknown;
}

/** The value `''` is the neutral one. With any other, a select that has it stands out. */
export function Select({ label, value, choices, onChange }: FieldProps & { choices: Choice[] }) {
  const isSet = value !== '' && choices[0]?.[0] === '';
  return (
    <select
      class={isSet ? 'set' : ''}
      aria-label={label}
      title={label}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
    >
      {choices.map(([one, text]) => (
        <option key={one} value={one}>
          {text}
        </option>
      ))}
    </select>
  );
}

export const Search = ({ label, value, onChange }: FieldProps) => (
  <input
    type="search"
    aria-label={label}
    placeholder={label}
    title="Every word must match, and -word must not. Press / to come here."
    spellcheck={false}
    value={value}
    onInput={(event) => onChange(event.currentTarget.value)}
  />
);

export const Switch = (props: { label: string; isOn: boolean; onChange(isOn: boolean): void }) => (
  <button
    type="button"
    class="switch"
    role="switch"
    aria-label={props.label}
    aria-checked={props.isOn}
    title={props.isOn ? 'Switch off' : 'Switch on'}
    onClick={() => props.onChange(!props.isOn)}
  />
);
