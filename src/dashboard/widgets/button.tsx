import { useState } from 'preact/hooks';
import { Icon, type IconName } from './icon.js';

interface ButtonProps {
  label: string;
  icon?: IconName;
  /** With `bare`, only the icon shows. */
  look?: 'primary' | 'quiet' | 'bare' | 'danger';
  hint?: string;
  disabled?: boolean;
  onClick(): unknown;
  onBlur?(): void;
}

export const Button = ({ label, icon, look, hint, ...rest }: ButtonProps) => (
  <button
    type="button"
    class={`button ${look ?? ''}`}
    title={hint ?? (look === 'bare' ? label : undefined)}
    aria-label={look === 'bare' ? label : undefined}
    {...rest}
  >
    {icon && <Icon name={icon} />}
    {look !== 'bare' && label}
  </button>
);

/** For what cannot be undone: the first click asks, and the second acts. */
export function ConfirmButton({ question, onClick, ...props }: ButtonProps & { question: string }) {
  const [isAsking, setAsking] = useState(false);
  const press = () => {
    setAsking(!isAsking);
    if (isAsking) onClick();
  };
  return (
    <Button
      {...props}
      {...(isAsking && { label: question, look: 'danger' })}
      onClick={press}
      onBlur={() => setAsking(false)}
    />
  );
}
