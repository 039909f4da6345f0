import { useEffect, useState } from 'preact/hooks';

export const PAGES = { traffic: 'Traffic', mocks: 'Mocks', state: 'State' };

export type Page = keyof typeof PAGES;

function pageInUrl(): Page {
  const name = location.hash.slice(1);
  return Object.hasOwn(PAGES, name) ? (name as Page) : 'traffic';
}

function focusSearch(event: KeyboardEvent): void {
  const isTyping = (event.target as Element).matches('input, textarea, select');
  if (event.key !== '/' || isTyping || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  document.querySelector<HTMLElement>('.page:not([inert]) [type=search]')?.focus();
}

/** The page is in the URL, so that Back and a reload work. On each, `/` goes to its filter. */
export function usePage(): Page {
  const [page, setPage] = useState(pageInUrl);
  useEffect(() => {
    const stop = new AbortController();
    addEventListener('hashchange', () => setPage(pageInUrl()), { signal: stop.signal });
    addEventListener('keydown', focusSearch, { signal: stop.signal });
    setPage(pageInUrl());
    return () => stop.abort();
  }, []);
  return page;
}
