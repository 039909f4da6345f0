import { looksLikeJson } from '../config/json.js';
import { JSON_TYPE } from './headers.js';

export const PLAIN_TYPE = 'text/plain; charset=utf-8';

/** Whether a text is a JSON list or map. */
export function isJsonText(text: string): boolean {
  try {
    return looksLikeJson(text) && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** The type of a text that does not look like JSON. */
export function typeOfMarkup(text: string): string {
  const start = text.trimStart().slice(0, 1024);
  if (/^(?:<\?xml[^>]*>\s*)?<svg\b/i.test(start)) return 'image/svg+xml; charset=utf-8';
  if (
    /^<(?:!doctype html|html|head|body|div|p|h[1-6]|span|ul|table|a|b|script)[\s>]/i.test(start)
  ) {
    return 'text/html; charset=utf-8';
  }
  return /^<[?!a-z_]/i.test(start) ? 'application/xml; charset=utf-8' : PLAIN_TYPE;
}

export const typeOfText = (text: string): string =>
  isJsonText(text) ? JSON_TYPE : typeOfMarkup(text);
