import type { Exchange } from '../http/exchange.js';
import type { WayBack } from './way-back.js';

const nameOf = (attribute: string): string =>
  (attribute.split('=', 1)[0] as string).trim().toLowerCase();

/** Makes a `Set-Cookie` for the upstream's host one that the browser keeps for the proxy's. */
export function localCookie(line: string, way: WayBack, exchange: Exchange): string {
  const [pair = '', ...attributes] = line.split(';');
  const isPlain = exchange.request.scheme === 'http';
  // Browsers refuse a cookie with such a prefix unless it is Secure (RFC 6265bis, section 4.1.3).
  const mustBeSecure = /^\s*__(?:host|secure|http)-/i.test(pair);
  if (isPlain && mustBeSecure) {
    exchange.hint(
      `Some browsers keep the cookie ${pair.split('=', 1)[0]} only over HTTPS. ` +
        'If a login does not last, write https:// in "from".',
    );
  }
  const loosen = isPlain && !mustBeSecure;

  const edited = attributes.flatMap((attribute) => {
    const name = nameOf(attribute);
    if (name === 'domain') return [];
    if (name === 'path') return attribute.replace(/\/.*?(?=\s*$)/, (path) => way.cookiePath(path));
    if (loosen && (name === 'secure' || name === 'partitioned')) return [];
    return loosen && name === 'samesite' ? attribute.replace(/none/i, 'Lax') : attribute;
  });
  return [pair, ...edited].join(';');
}
