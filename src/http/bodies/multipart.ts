import { Busboy } from '@fastify/busboy';
import type { JsonMap } from '../../config/json.js';
import { nestFields } from './form.js';

/** The fields of a form. A file stands as its name, type and size. */
export function parseMultipart(bytes: Buffer, contentType: string): Promise<JsonMap> {
  const fields: [string, unknown][] = [];
  const read = new Promise<void>((resolve, reject) => {
    const limits = { fieldSize: Infinity };
    new Busboy({ headers: { 'content-type': contentType }, limits })
      .on('field', (name, value) => fields.push([name, value]))
      .on('file', (name, content, filename, _encoding, mimetype) => {
        const file = { filename, mimetype, size: 0 };
        fields.push([name, file]);
        content.on('error', reject).on('data', (chunk: Buffer) => {
          file.size += chunk.length;
        });
      })
      .on('error', reject)
      .on('finish', resolve)
      .end(bytes);
  });
  return read.then(() => nestFields(fields));
}
