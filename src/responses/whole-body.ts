import { JSON_TYPE } from '../http/exchange.js';
import { allowsBody } from '../http/head.js';
import { applyChanges, type HeaderChanges } from '../http/headers.js';
import type { Delivery } from './kind.js';

function isJson(text: string): boolean {
  try {
    return /^\s*[{[]/.test(text) && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** The type of a text that does not look like JSON. */
export function typeOfMarkup(text: string): string {
  const start = text.slice(0, 1024).trimStart();
  if (/^(?:<\?xml[^>]*>\s*)?<svg\b/i.test(start)) return 'image/svg+xml; charset=utf-8';
  if (
    /^<(?:!doctype html|html|head|body|div|p|h[1-6]|span|ul|table|a|b|script)[\s>]/i.test(start)
  ) {
    return 'text/html; charset=utf-8';
  }
  return /^<[?!a-z_]/i.test(start) ? 'application/xml; charset=utf-8' : 'text/plain; charset=utf-8';
}

export const typeOfText = (text: string): string => (isJson(text) ? JSON_TYPE : typeOfMarkup(text));

/** An answer that is all in memory. `type` applies unless the response names its own. */
export function wholeBody(
  code: number,
  changes: HeaderChanges,
  body: Buffer,
  type: string | undefined,
): Delivery {
  const typed = type === undefined ? [] : ['Content-Type', type];
  const headers = allowsBody(code)
    ? applyChanges([...typed, 'Content-Length', String(body.length)], changes)
    : changes.lines;
  const head = { code, headers };
  return (exchange) => exchange.send(head, body);
}
