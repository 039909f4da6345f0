import { escapeRegExp } from '../config/escape-regexp.js';

/** A test for a list of configured origins, in which `*` is any origin, one label or any port. */
export function originList(origins: string[] = []): (origin: string) => boolean {
  if (origins.includes('*')) return () => true;
  const patterns = origins.map(
    (origin) => new RegExp(`^${origin.split('*').map(escapeRegExp).join('[\\w-]+')}$`, 'i'),
  );
  return (origin) => patterns.some((pattern) => pattern.test(origin));
}

/** The host name of an `Origin` header, or nothing for `null` and for what is no origin. */
export const hostnameOfOrigin = (origin: string): string | undefined =>
  /^[a-z][a-z\d+.-]*:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::\d+)?$/i.exec(origin)?.[1]?.toLowerCase();
