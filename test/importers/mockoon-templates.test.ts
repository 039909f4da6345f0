import { describe, expect, test } from 'vitest';
import { call, postJson } from '../support/client.js';
import { bucket, headers, JSON_TYPE, route, served, translated } from './mockoon-support.js';

const BODY = { name: 'A "B"', n: 5, list: [1, 2], map: { k: 'v' }, people: [{ email: 'a@b' }] };
const data = [bucket('Shop users', [{ id: 1 }, { id: 2 }]), bucket('Pairs', '"a": 1')];

async function render(body, more) {
  const { url } = await served(route('a/:id', body), { data, ...more });
  return (await postJson(`${url}/a/5?which=pairs`, BODY)).text;
}

describe.for([
  ['no Content-Type', {}],
  ['a JSON Content-Type', { headers: JSON_TYPE }],
])('with %s', ([, more]) => {
  test.for([
    ["{{body 'name'}}", 'A "B"'],
    ["{{body 'map'}}", '{"k":"v"}'],
    ["{{{stringify (bodyRaw 'name')}}}", 'A "B"'],
    ["Hi {{body 'name'}}, {{bodyRaw 'list'}}", 'Hi A "B", 1,2'],
    ["{{#base64}}{{body 'map'}} {{/base64}}", btoa('{"k":"v"} ')],
    ['{{#repeat 2}}x{{/repeat}}', 'x,\nx\n'],
    [`{"a": "{{body 'name'}}", "b": {{body 'name'}} }`, '{"a": "A \\"B\\"", "b": "A \\"B\\"" }'],
    [`{"a": "{{{stringify (urlParam 'id')}}}"}`, '{"a": "5"}'],
    [`{"a": [{{join (bodyRaw 'list') ','}}]}`, '{"a": [1,2]}'],
    [`{"a": [{{bodyRaw 'list'}}]}`, '{"a": [1,2]}'],
    [`{"a": 1.{{padStart 5 2 '0'}} }`, '{"a": 1.05 }'],
    [`{"a": {{concat '[' 1 ']'}} }`, '{"a": [1] }'],
    ["{ {{data 'Pairs'}} }", '{ "a": 1 }'],
  ])('%s', async ([template, expected]) => {
    expect(await render(template, more)).toBe(expected);
  });
});

describe('helpers', () => {
  test.for([
    ["{{eq (body 'n') (urlParam 'id')}} {{eq (body 'n') '5'}}", 'true true'],
    ["{{eq (bodyRaw 'n') '5'}} {{eq (bodyRaw 'n') 5}}", 'false true'],
    ["{{eq (header 'none') ''}} {{lt (queryParam 'none') 1}}", 'true true'],
    ["{{#switch (queryParam 'none')}}{{#case ''}}empty{{/case}}{{/switch}}", 'empty'],
    ["a{{#repeat (queryParam 'none')}}x{{/repeat}}", 'a'],
    ['{{#repeat 1500 comma=false}}x{{/repeat}}', 'x'.repeat(1500)],
    ["{{data 'USERS' '1.id'}} {{data 'id-Shop users' '$[0].id'}}", '2 1'],
    ["{{data (queryParam 'which')}}", '"a": 1'],
    ["{{setGlobalVar 'Pairs' 1}}{{getGlobalVar 'Pairs'}} {{data 'Pairs'}}", '1 "a": 1'],
    ["{{#each (bodyRaw 'people')}}{{email}}{{path}}{{/each}}", 'a@b'],
    ["{{#if (eq 1 2)}}a{{else if (bodyRaw 'n')}}b{{else}}c{{/if}}", 'b'],
    ["a {{~uppercase 'b' 'spare' odd=1}}{{lowercase}} \\{{c}}", 'aB {{c}}'],
    ["{{len (faker 'location.stateAbbr')}} {{faker 'datatype.number' min=3 max=3}}", '2 3'],
  ])('%s', async ([template, expected]) => {
    expect(await render(template)).toBe(expected);
  });

  test('baseUrl has the prefix, and now an offset', async () => {
    const { url } = await served(route('a', '{{baseUrl}} {{now}}'), { endpointPrefix: 'v1' });
    expect((await call(`${url}/v1/a`)).text).toMatch(/^http:\S+\/v1 \d{4}\S+[+-]\d\d:\d\d$/);
  });

  test.for([
    ['a{{path}}', '"path" is no helper of Mockoon\'s'],
    ["a{{data 'None'}}", 'no data bucket "None"'],
    ["a{{getEnvVar 'MOCKOON_UNSET'}}", 'Set MOCKOVER_NAME'],
  ])('%s prints nothing, with a warning', async ([template, words]) => {
    const { url, warnings } = await served(route('a', template));
    expect((await call(`${url}/a`)).text).toBe('a');
    expect(warnings).toEqual([expect.stringContaining(words)]);
  });

  test('a template that needs no change keeps its spelling', async () => {
    const template = '{"id": "{{ method }}"}';
    const { mocks } = await translated([
      route('a', template),
      route('b', { body: template, disableTemplating: true }),
    ]);
    expect(mocks.map(({ response }) => response)).toEqual([{ template }, { raw: template }]);
  });

  test('headers are templates, and request text is not', async () => {
    const response = { body: "{{queryParam 'q'}}", headers: headers({ 'X-M': '{{method}}' }) };
    const { url } = await served(route('a', response));
    const answer = await call(`${url}/a?q=%7B%7Bmethod%7D%7D`);
    expect(answer).toMatchObject({ text: '{{method}}', headers: { 'x-m': 'GET' } });
  });
});

describe('files', () => {
  const file = (filePath, more) => route('a/:id', { bodyType: 'FILE', filePath, ...more });
  const FILES = {
    'data/plain.json': '{"a": 1}',
    'data/same.json': '{"a": "{{method}}"}',
    'data/other.json': `{"a": {{data 'users' '0.id'}} }`,
    'data/broken.json': '{{#if}',
    'data/page.hbs': '{{method}}',
    'data/bytes.bin': '{{method}}',
    'secret.json': '{}',
  };

  test.for([
    ['data/plain.json', {}, { file: './data/plain.json' }],
    ['data\\same.json', {}, { file: './data/same.json', templated: true }],
    ['data/same.json', { disableTemplating: true }, { file: './data/same.json' }],
    ['data/page.hbs', {}, { file: './data/page.hbs', templated: true }],
    ['data/bytes.bin', {}, { file: './data/bytes.bin' }],
    [
      'data/other.json',
      {},
      {
        headers: { 'Content-Type': 'application/json; charset=utf-8' },
        template: `{"a": {{data 'Shop users' '0.id'}} }`,
      },
    ],
  ])('%s with %j', async ([path, more, expected]) => {
    const given = file(path, { sendFileAsBody: true, ...more });
    expect((await translated(given, { data }, FILES)).mocks[0].response).toEqual(expected);
  });

  test('is an attachment, of its own type and not that of the environment', async () => {
    const { url } = await served(file('data/bytes.bin'), { headers: JSON_TYPE }, FILES);
    expect((await call(`${url}/a/1`)).headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': 'attachment; filename="bytes.bin"',
    });
  });

  test('each file that a computed name can mean is translated', async () => {
    const { url, warnings } = await served(file("data/{{urlParam 'id'}}"), { data }, FILES);
    const get = (name) => call(`${url}/a/${name}`);
    expect((await get('same.json')).text).toBe('{"a": "GET"}');
    expect((await get('other.json')).text).toBe('{"a": 1 }');
    expect((await get('bytes.bin')).text).toBe('{{method}}');
    expect((await get('broken.json')).status).toBe(501);
    expect((await get('..%2Fsecret.json')).status).toBe(403);
    expect(warnings).toEqual([expect.stringContaining('broken.json answers 501')]);
  });

  test.for([
    ['data/none.json', 404],
    ["data/{{urlParam 'id'}}.json", 200],
  ])('fallbackTo404 for %s', async ([path, status]) => {
    const given = file(path, { fallbackTo404: true, body: "no {{urlParam 'id'}}" });
    const { url } = await served(given, { data }, FILES);
    expect((await call(`${url}/a/plain`)).status).toBe(status);
    expect(await call(`${url}/a/x`)).toMatchObject({ status: 404, text: 'no x' });
  });
});
