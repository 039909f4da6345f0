import type { ComponentChildren } from 'preact';

export const Empty = ({ title, children }: { title: string; children?: ComponentChildren }) => (
  <div class="empty">
    <div>
      <h2>{title}</h2>
      {children}
    </div>
  </div>
);
