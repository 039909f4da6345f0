import type { ComponentChildren } from 'preact';
import type { Connection } from '../api/events.js';
import { Button } from '../widgets/button.js';
import { PAGES, type Page } from './pages.js';
import { switchTheme } from './theme.js';

const CONNECTIONS = { connecting: 'Connecting', live: 'Live', lost: 'Offline', locked: 'Locked' };

interface TopBarProps {
  page: Page;
  connection: Connection;
  children: ComponentChildren;
}

export const TopBar = ({ page, connection, children }: TopBarProps) => (
  <header class="top-bar">
    <h1>
      <img src="/assets/icon.svg" alt="" />
      <span>Mockover</span>
    </h1>
    <nav>
      {Object.entries(PAGES).map(([name, title]) => (
        <a key={name} href={`#${name}`} aria-current={name === page ? 'page' : undefined}>
          {title}
        </a>
      ))}
    </nav>
    {children}
    <span class={`connection ${connection}`}>{CONNECTIONS[connection]}</span>
    <Button label="Switch between light and dark" icon="theme" look="bare" onClick={switchTheme} />
  </header>
);
