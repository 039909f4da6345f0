import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Header } from '../../admin/shapes.js';
import { isSecretName, MASK, maskedUrl } from '../text/secrets.js';

export const Section = ({ title, children }: { title: string; children: ComponentChildren }) => (
  <section class="section">
    <h3>{title}</h3>
    {children}
  </section>
);

export const Pair = ({ name, children }: { name: string; children: ComponentChildren }) => (
  <div>
    <dt>{name}</dt>
    <dd>{children}</dd>
  </div>
);

/** A secret, or a URL with one in it, is kept out of the page until it is asked for. */
export function Guarded({ name, value, isSecret }: Header) {
  const [isRevealed, setRevealed] = useState(false);
  const masked = isSecret ? MASK : maskedUrl(value);
  if (masked === value) return <>{value}</>;
  return (
    <>
      {isRevealed && `${value} `}
      <button
        type="button"
        class="secret"
        aria-label={`${isRevealed ? 'Hide' : 'Show'} ${name}`}
        onClick={() => setRevealed(!isRevealed)}
      >
        {!isRevealed && `${masked} `}
        <small>{isRevealed ? 'hide' : 'show'}</small>
      </button>
    </>
  );
}

export function Pairs({ pairs }: { pairs: Header[] }) {
  if (pairs.length === 0) return <p class="faint">None</p>;
  return (
    <dl class="pairs literal">
      {pairs.map((pair) => (
        <Pair name={pair.name}>
          <Guarded {...pair} />
        </Pair>
      ))}
    </dl>
  );
}

/** The fields of a query or a form. */
export const fieldsOf = (encoded: string): Header[] =>
  [...new URLSearchParams(encoded)].map(([name, value]) => ({
    name,
    value,
    ...(isSecretName(name) && { isSecret: true }),
  }));
