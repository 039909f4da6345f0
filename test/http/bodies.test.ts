import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { post } from '../support/client.js';
import { serve } from '../support/servers.js';

async function parsed(body, type, headers = {}) {
  const mocks = [{ path: '/', response: { json: '{{bodyRaw}}' } }];
  const { url } = await serve({ mocks }, { limits: { 'request-body': '100kb' } });
  return post(url, body, { 'Content-Type': type, ...headers });
}

const FORM = 'application/x-www-form-urlencoded';
const part = (head, content) =>
  `--edge\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`;
const MULTIPART = `${part('name="user[name]"', 'Zoë')}${part('name="cv"; filename="cv.txt"\r\nContent-Type: text/plain', 'hello')}--edge--\r\n`;

test.for([
  ['a +json type', '{"a": [1]}', 'application/vnd.api+json', { a: [1] }],
  ['YAML', 'a:\n  - b: 1\n', 'application/yaml', { a: [{ b: 1 }] }],
  ['a nested form', 'a[b]=1&c[]=x+y&c[]=%C3%A9', FORM, { a: { b: '1' }, c: ['x y', 'é'] }],
  ['a form with many repeats', Array(30).fill('a[]=1').join('&'), FORM, { a: Array(30).fill('1') }],
  ['a Latin-1 form', 'a=%E9', `${FORM}; charset=iso-8859-1`, { a: 'é' }],
  [
    'multipart',
    MULTIPART,
    'multipart/form-data; boundary=edge',
    { user: { name: 'Zoë' }, cv: { filename: 'cv.txt', mimetype: 'text/plain', size: 5 } },
  ],
  [
    'XML',
    '<?xml version="1.0"?><agent no="007"><alias>A</alias><alias>B &amp; C</alias></agent>',
    'text/xml',
    {
      _declaration: { _attributes: { version: '1.0' } },
      agent: { _attributes: { no: '007' }, alias: [{ _text: 'A' }, { _text: 'B & C' }] },
    },
  ],
  [
    'XML that declares its encoding',
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'),
    'application/xml',
    expect.objectContaining({ a: { _text: 'é' } }),
  ],
  [
    'XML with a DTD',
    '<!DOCTYPE a [<!ENTITY x "grown">]><a>&x;</a>',
    'application/xml',
    { a: { _text: '&x;' } },
  ],
  ['a GraphQL document', '{ me }', 'application/graphql', { query: '{ me }' }],
  ['a byte-order mark', '\ufeff{"a": 1}', 'application/json', { a: 1 }],
  [
    'UTF-16',
    Buffer.from('{"a": "é"}', 'utf16le'),
    'application/json; charset=utf-16le',
    { a: 'é' },
  ],
  ['malformed JSON', '{"a": ', 'application/json', '{"a": '],
  ['malformed XML', '<a><b></a>', 'application/xml', '<a><b></a>'],
  ['malformed YAML', 'a: [', 'text/yaml', 'a: ['],
  ['malformed multipart', '--edge\r\nno', 'multipart/form-data; boundary=edge', '--edge\r\nno'],
])('reads %s', async ([, body, type, expected]) => {
  expect((await parsed(body, type)).json()).toEqual(expected);
});

test('unpacks a compressed body, up to the limit', async () => {
  const packed = (bytes, coding) =>
    parsed(bytes, 'application/json', { 'Content-Encoding': coding });
  expect((await packed(gzipSync('[1]'), 'gzip')).json()).toEqual([1]);
  expect((await packed(brotliCompressSync('[2]'), 'br')).json()).toEqual([2]);
  expect((await packed(gzipSync(Buffer.alloc(5_000_000)), 'gzip')).status).toBe(413);
});
