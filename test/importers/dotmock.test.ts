import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Place } from '../../src/config/place.js';
import { Problems } from '../../src/config/problems.js';
import { translateTemplate } from '../../src/importers/dotmock/template.js';
import { Untranslatable } from '../../src/importers/translation/part.js';
import { call, postJson } from '../support/client.js';
import { serveForeign, serveImported, translate } from './support.js';

const place = new Place({ name: 'api.json', folder: '.' }, new Problems());
const api = (paths) => ({
  'api.json': { openapi: '3.2.0', info: { title: 't', version: '1' }, paths },
});
const get = (behaviour) => ({ get: { 'x-dotmock': behaviour } });

test.for([
  ['{{param "id"}} {{uuid}}', "{{pathParam 'id'}} {{uuid}}"],
  ['{{.page | default 1}}', "{{or (queryParam 'page') 1}}"],
  ['{{.headers.X-Request-ID | default (uuid)}}', "{{or (header 'X-Request-ID') uuid}}"],
  [
    '{{randomInt(18, 65)}} {{randomChoice(\'a\', "}}")}}',
    "{{randomInt 18 65}} {{randomChoice 'a' '}}'}}",
  ],
  [
    "{{date(-7d)}} {{date('+1m')}} {{randomPhone('US')}}",
    "{{now offset='-7 days'}} {{now offset='1 months'}} {{phone}}",
  ],
  [
    '{{if eq .a "b"}}1{{else if .c}}2{{else}}3{{end}}',
    "{{#if (eq (queryParam 'a') 'b')}}1{{else if (queryParam 'c')}}2{{else}}3{{/if}}",
  ],
  [
    'a {{- range .body.items -}} {{.name}}{{$.path}}{{end}}{{/* no */}}',
    "a{{#each (body 'items')}}{{this.[name]}}{{path}}{{/each}}",
  ],
])('the template %s', ([written, ours]) => {
  expect(translateTemplate(written, place)).toBe(ours);
});

test('any text is translated or refused with a place', () => {
  const unit = fc.constantFrom(
    '{{',
    '}}',
    '(',
    ')',
    '|',
    ',',
    ' ',
    '"',
    "'",
    '.a',
    'if ',
    'end',
    'default',
    'date',
    '-',
    '1',
  );
  const outcome = (text) => {
    try {
      return typeof translateTemplate(text, place);
    } catch (error) {
      return error instanceof Untranslatable ? 'string' : error;
    }
  };
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 12 }),
      (text) => void expect(outcome(`{{${text}}}`)).toBe('string'),
    ),
    { seed: 3, numRuns: 3000 },
  );
  expect(outcome(`{{${'('.repeat(100_000)}}}`)).toBe('string');
});

test('cases come before the default, and faults take their share of all', async () => {
  const cases = [{ when: 'query.a == 1', response: { status: 404 } }];
  const faults = [{ probability: 0.1, response: { status: 503, body: 'down' } }];
  const { mocks, warnings } = await translate(
    api({
      '/a': get({ default: { body: [1] }, cases, delay: 20, responseHooks: [{ eventKey: 'e' }] }),
      '/b': get({ default: {}, cases, faults }),
    }),
  );
  expect(mocks).toEqual([
    {
      method: 'GET',
      path: '/a',
      responses: [
        { when: 'query.a == 1', code: 404, delay: 20, json: {} },
        { delay: 20, json: [1] },
      ],
    },
    {
      method: 'GET',
      path: '/b',
      pick: 'random',
      responses: [
        { weight: 0.1, code: 503, json: 'down' },
        { when: 'query.a == 1', weight: 0.9, code: 404, json: {} },
        { when: 'not (query.a == 1)', weight: 0.9, json: {} },
      ],
    },
  ]);
  expect(warnings).toEqual([expect.stringContaining('hooks name webhooks')]);
});

test('an endpoint file is read, and a project file is refused with the way out', async () => {
  const endpoint = { method: 'post', path: '/a/*/b/**', defaultResponse: { status: '201' } };
  expect((await translate({ 'e.json': endpoint })).mocks).toEqual([
    { method: 'POST', path: '/a/{any1}/b/*', response: { code: 201, json: {} } },
  ]);
  await expect(translate({ 'dotmock.yaml': 'schemaVersion: dotmock/v2' })).rejects.toThrow(
    "Name the API's OpenAPI document",
  );
});

describe.for([serveForeign, serveImported])('requests, by %o', (serve) => {
  test('get rendered answers, a 501 or the real API', async () => {
    const body =
      '{"page": {{.page | default 1}}, "sort": "{{.sort | default \'id\'}}", "in": {{if .headers.Authorization}}true{{else}}false{{end}}}';
    const cases = [
      {
        when: 'header["x-v"] == "2" and params.id != "0"',
        response: { body: { id: '{{param "id"}}', at: '{{date(1y)}}' } },
      },
    ];
    const { url } = await serve(
      api({
        '/users/{id}': get({ default: { body }, cases }),
        '/files/**': get({ default: { headers: { 'Content-Type': 'text/plain' }, body: 'file' } }),
        '/down': get({ default: {}, faults: [{ probability: 1, response: { status: 503 } }] }),
        '/broken': get({ default: { body: '{{sparkle}}' } }),
        '/plain': { get: { responses: { 204: { description: 'none' } } } },
        '/checked': { post: { 'x-dotmock': { default: {}, requestSchema: { required: ['a'] } } } },
      }),
      { validate: true },
    );
    expect((await call(`${url}/users/1?sort=a"b`)).json()).toEqual({
      page: 1,
      sort: 'a"b',
      in: false,
    });
    const { id, at } = (await call(`${url}/users/1`, { headers: { 'X-V': '2' } })).json();
    expect([id, Date.parse(at) > Date.now() + 3e10]).toEqual(['1', true]);
    const statuses = ['/files/a/b', '/down', '/broken', '/plain'].map(
      async (path) => (await call(url + path)).status,
    );
    expect(await Promise.all(statuses)).toEqual([200, 503, 501, 204]);
    expect((await postJson(`${url}/checked`, {})).status).toBe(400);
    expect((await call(`${url}/other`)).text).toBe('real');
  });
});
