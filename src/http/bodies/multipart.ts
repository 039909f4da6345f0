import type { Readable, Writable } from 'node:stream';
import { Busboy } from '@fastify/busboy';
import type { JsonMap } from '../../config/json.js';
import { HttpError } from '../http-error.js';
import { nestFields } from './form.js';

/** A file, as it stands among the fields of a form. */
export interface FileFacts {
  filename: string;
  mimetype: string;
  size: number;
  storedAs?: string;
}

export interface MultipartReading {
  /** Writes the body to the parser. An error on that ends the reading. */
  feed(parser: Writable): void;
  /** Must read the content to its end. */
  onFile(content: Readable, facts: FileFacts): Promise<void>;
  /** The most text that all the fields may have. */
  limit: number;
}

const MAX_PARTS = 10_000;

export async function readMultipart(
  contentType: string,
  { feed, onFile, limit }: MultipartReading,
): Promise<JsonMap> {
  const fields: [string, unknown][] = [];
  const files: Promise<void>[] = [];
  let size = 0;
  await new Promise<void>((resolve, reject) => {
    const limits = { fieldSize: limit + 1, parts: MAX_PARTS };
    const parser = new Busboy({ headers: { 'content-type': contentType }, limits })
      .on('field', (name, value) => {
        size += Buffer.byteLength(value);
        if (size > limit) reject(new HttpError(413, 'The fields are over "limits.request-body".'));
        else fields.push([name, value]);
      })
      .on('file', (name, content, filename, _encoding, mimetype) => {
        const facts = { filename, mimetype, size: 0 };
        fields.push([name, facts]);
        // A break shows to whoever reads the content, and in the parser's own error.
        content.on('error', () => {});
        files.push(onFile(content, facts).catch(reject));
      })
      .on('partsLimit', () => reject(new HttpError(413, `The body has over ${MAX_PARTS} parts.`)))
      .on('error', reject)
      .on('finish', () => Promise.all(files).then(() => resolve()));
    feed(parser);
  });
  return nestFields(fields);
}

/** The fields of a form. A file stands as its name, type and size. */
export const parseMultipart = (bytes: Buffer, contentType: string): Promise<JsonMap> =>
  readMultipart(contentType, {
    feed: (parser) => parser.end(bytes),
    limit: Infinity,
    async onFile(content, facts) {
      for await (const chunk of content) facts.size += (chunk as Buffer).length;
    },
  });
