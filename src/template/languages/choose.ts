import { isJsonType, JSON_TYPE, mediaType } from '../../http/headers.js';
import { typeOfMarkup } from '../../http/text-type.js';
import { csv } from './csv.js';
import { json } from './json.js';
import type { Language } from './language.js';
import { markup } from './markup.js';
import { script } from './script.js';
import { form, plain } from './simple.js';

/** Stands for an expression in a template's outline, which is the author's own text. */
export const SLOT = '\ufffc';

export function languageOfType(contentType: string): Language {
  const type = mediaType(contentType);
  if (isJsonType(type) || /ndjson$/.test(type)) return json;
  if (/[/+](?:xml|html)$/.test(type)) return markup;
  if (/csv$|tab-separated-values$/.test(type)) return csv;
  if (/(?:java|ecma|type)script$/.test(type)) return script;
  return type === 'application/x-www-form-urlencoded' ? form : plain;
}

// "[INFO] …" is no list.
const JSON_START = /^\s*(?:\{|\[\s*(?:[[\]{"]|(?:-?[\d.]+|true|false|null|\ufffc)\s*(?:,|\]\s*$)))/;
const CELLS = /^\s*[\w\ufffc"][\w\ufffc" -]*(?:,[\w\ufffc"][\w\ufffc" -]*)+\r?\n/;

/**
 * What a template is written in when nothing says. Only the author's text counts, so that a
 * request cannot turn plain text into HTML.
 */
export function guessFrom(outline: string): { language: Language; type?: string } {
  if (JSON_START.test(outline)) return { language: json, type: JSON_TYPE };
  const type = typeOfMarkup(outline);
  if (languageOfType(type) === markup) return { language: markup, type };
  return { language: CELLS.test(outline) ? csv : plain };
}
