import { type JsonMap, looksLikeJson, stringifyJson } from '../../config/json.js';
import { literal } from '../translation/handlebars.js';
import { child, isGiven, type Part, textOf } from '../translation/part.js';
import type { Bucket } from './buckets.js';
import { isOn, type Scope, textAt } from './environment.js';
import { type BodyFile, fileNameAt, fileOf, renderedFile } from './files.js';
import { type Landing, translateTemplate } from './templates.js';

// A response, a WebSocket message and a callback all name their body in the same way.

export function bodyTypeOf(holder: Part): 'INLINE' | 'FILE' | 'DATABUCKET' {
  const stated = textAt(holder, 'bodyType').toUpperCase();
  if (stated === 'DATABUCKET' && textAt(holder, 'databucketID')) return stated;
  return /^(?:FILE)?$/.test(stated) && textOf(fileNameAt(holder)) ? 'FILE' : 'INLINE';
}

export function inlineBody(holder: Part, scope: Scope, landing: Landing): JsonMap {
  const part = child(holder, 'body');
  const text = textOf(part) ?? (isGiven(part) ? stringifyJson(part.value) : '{}');
  if (isOn(holder, 'disableTemplating') || !text.includes('{{')) return { raw: text };
  return { template: translateTemplate(text, part.place, scope, landing) };
}

export function bucketOf(holder: Part, { buckets, losses, used }: Scope): Bucket | undefined {
  const id = child(holder, 'databucketID');
  const bucket = buckets.all.find((one) => one.id === textOf(id));
  if (bucket) used.add(bucket.key);
  else losses.note(id.place, `there is no data bucket "${textOf(id)}", so the body is empty.`);
  return bucket;
}

export const holdsJson = ({ text }: Bucket): boolean =>
  looksLikeJson(text.replace(/^(?:\s*\{\{[^{}]*\}\})+/, ''));

export const bucketBody = (bucket: Bucket | undefined): JsonMap =>
  bucket ? { template: `{{{data ${literal(bucket.key)}}}}` } : { raw: '' };

export const fileBody = (holder: Part, file: BodyFile, scope: Scope, landing: Landing): JsonMap =>
  isOn(holder, 'disableTemplating') ? { file: file.path } : renderedFile(file, scope, landing);

export function messageOf(holder: Part, scope: Scope): JsonMap {
  const [kind, landing] = [bodyTypeOf(holder), { isMessage: true }];
  if (kind === 'FILE') return fileBody(holder, fileOf(holder, scope), scope, landing);
  return kind === 'INLINE'
    ? inlineBody(holder, scope, landing)
    : bucketBody(bucketOf(holder, scope));
}
