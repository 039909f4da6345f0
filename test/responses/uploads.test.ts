import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { begin, post, postJson } from '../support/client.js';
import { folderWith, serve, upstream } from '../support/servers.js';

const TYPE = { 'Content-Type': 'multipart/form-data; boundary=edge' };
const part = (name, filename, content) => [
  `--edge\r\nContent-Disposition: form-data; name="${name}"${filename === undefined ? '' : `; filename="${filename}"`}\r\n\r\n`,
  content,
  '\r\n',
];
const form = (...parts) =>
  Buffer.concat([...parts.flat(), '--edge--\r\n'].map((one) => Buffer.from(one)));

async function receiver(mock = {}, mapping = {}) {
  const folder = folderWith({ 'in/photo.png': 'old' });
  const mocks = [
    { path: '/', 'store-uploads': join(folder, 'in'), response: { json: '{{bodyRaw}}' }, ...mock },
  ];
  const { url } = await serve(
    { mocks, ...mapping },
    { limits: { 'request-body': '10kb', upload: '1mb' } },
  );
  return {
    url,
    stored: () => readdirSync(join(folder, 'in')).sort(),
    read: (name) => readFileSync(join(folder, 'in', name)),
  };
}

test('files past the body limit stream to the folder, and overwrite nothing', async () => {
  const { url, read } = await receiver();
  const bytes = randomBytes(500_000);
  const answer = await post(
    url,
    form(part('title', undefined, 'Me'), part('file', 'photo.png', bytes)),
    TYPE,
  );
  expect(answer.json()).toEqual({
    title: 'Me',
    file: { filename: 'photo.png', mimetype: 'text/plain', size: 500_000, storedAs: 'photo-2.png' },
  });
  expect([String(read('photo.png')), read('photo-2.png').equals(bytes)]).toEqual(['old', true]);
  expect((await postJson(url, { a: 1 })).json()).toEqual({ a: 1 });
});

test('names are made safe', async () => {
  const { url, stored } = await receiver();
  const names = [
    '../../up.txt',
    '.env',
    '..',
    'a<b>|c.txt',
    'CON.txt',
    'Zoë.pdf',
    `${'n'.repeat(300)}.txt`,
    '',
  ];
  await post(url, form(...names.map((name) => part('f', name, 'x'))), TYPE);
  expect(stored()).toEqual([
    'Zoë.pdf',
    '_CON.txt',
    'a_b__c.txt',
    'env',
    `${'n'.repeat(48)}.txt`,
    'photo.png',
    'up.txt',
  ]);
});

test('a request that is refused, too large, malformed or broken off leaves no file', async () => {
  const { url, stored } = await receiver({ validate: { body: { required: ['title'] } } });
  const file = (size) => part('f', 'a.bin', Buffer.alloc(size));
  const bodies = [form(file(10)), form(file(10), file(2_000_000)), form(file(10)).subarray(0, -12)];
  const answers = await Promise.all(
    bodies.map((body) => post(url, body, { ...TYPE, Connection: 'keep-alive' })),
  );
  expect(answers.map(({ status }) => status)).toEqual([400, 413, 400]);
  await expect.poll(stored).toEqual(['photo.png']);

  const leaving = begin(url, { method: 'POST', headers: TYPE });
  leaving.write(form(file(100_000)).subarray(0, 50_000));
  await expect.poll(stored).toEqual(['a.bin', 'photo.png']);
  leaving.destroy();
  await expect.poll(stored).toEqual(['photo.png']);
});

test('a mock that forwards stores the files and sends the original bytes', async () => {
  const real = await upstream();
  const { url, read } = await receiver({ response: { forward: true } }, { to: real.url });
  const body = form(part('f', 'a.txt', 'hello'));
  await post(url, body, TYPE);
  expect([String(read('a.txt')), await real.seen[0].body]).toEqual(['hello', body]);
});
