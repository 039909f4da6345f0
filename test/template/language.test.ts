import Handlebars from 'handlebars';
import { describe, expect, test } from 'vitest';
import { oldFakerMethods } from '../../src/fake/old-names.js';
import { call, post } from '../support/client.js';
import { errorOfMock, errorsIn } from '../support/config.js';
import { serve, serveMocks } from '../support/servers.js';
import { answerOf, render } from './support.js';

describe('agrees with Handlebars itself', () => {
  const data = {
    title: 'Menu',
    zero: 0,
    none: [],
    owner: { name: 'Ada', 'first name': 'A' },
    groups: [
      { name: 'hot', items: ['tea', 'soup'] },
      { name: 'cold', items: [] },
    ],
  };
  test.for([
    '{{title}} by {{owner.name}} {{owner.[first name]}} {{missing.deep}}{{this.title}}',
    '{{#each groups}}{{@index}}{{name}}{{#each items}}{{@../index}}{{../name}}{{this}}{{else}}-{{/each}}{{/each}}',
    '{{#each owner as |value key|}}{{key}}={{value}}{{#unless @last}};{{/unless}}{{/each}}',
    '{{#if zero}}a{{else if none}}b{{else}}c{{/if}}{{#if zero includeZero=true}}d{{/if}}',
    '{{#with owner as |who|}}{{who.name}}{{../title}}{{/with}}{{#with nobody}}x{{else}}y{{/with}}',
    'a  {{~title~}}  b\n  {{#if title}}\n  kept\n  {{/if}}\n{{! note }}{{!-- {{x}} --}}end',
    '{{#groups}}{{name}};{{/groups}}{{^none}}empty{{/none}} {{lookup owner "name"}} {{groups.length}}',
    'a \\{{title}} b \\\\{{title}}',
  ])('%s', async (text) => {
    const expected = Handlebars.compile(`{{#with it}}${text}{{/with}}`)({ it: data });
    const template = `{{#with (bodyRaw)}}${text}{{/with}}`;
    expect(await render(template, { json: data, type: 'text/plain' })).toBe(expected);
  });
});

describe('repeat', () => {
  test.for([
    [
      '[{{#repeat 3}}{"n": {{@index}}, "of": {{@total}}}{{/repeat}}]',
      [0, 1, 2].map((n) => ({ n, of: 3 })),
    ],
    ['[\n{{#repeat 2}}\n{"a": 1},\n{{/repeat}}\n]', [{ a: 1 }, { a: 1 }]],
    ['[{{#repeat 0}}1{{/repeat}}]', []],
    [
      '[{{#repeat 2}}[{{#repeat 2}}{{@index}}{{/repeat}}]{{/repeat}}]',
      [
        [0, 1],
        [0, 1],
      ],
    ],
    ['[{{#repeat 4}}{{#if (modulo @index 2)}}{{@index}}{{/if}}{{/repeat}}]', [1, 3]],
  ])('makes valid JSON of %j', async ([template, expected]) => {
    expect((await answerOf(template)).json()).toEqual(expected);
  });

  test('stops at 1,000, and picks within a range', async () => {
    expect((await answerOf('[{{#repeat 5000}}1{{/repeat}}]')).json()).toHaveLength(1000);
    const nested = await answerOf('[{{#repeat 200}}[{{#repeat 1 3}}0{{/repeat}}]{{/repeat}}]');
    expect(new Set(nested.json().map((one) => one.length))).toEqual(new Set([1, 2, 3]));
  });

  test('leaves commas out of CSV, of markup and when told', async () => {
    expect(await render('id,name\n{{#repeat 2}}\n{{@index}},x\n{{/repeat}}\n')).toBe(
      'id,name\n0,x\n1,x\n',
    );
    expect(await render('<ul>{{#repeat 2}}<li/>{{/repeat}}</ul>')).toBe('<ul><li/><li/></ul>');
    expect(await render('{{#repeat 2 comma=false}}a{{/repeat}}')).toBe('aa');
  });

  test('is bounded when nested, whether or not it prints', async () => {
    const nested = (inside) => `${'{{#repeat 1000}}'.repeat(4)}${inside}${'{{/repeat}}'.repeat(4)}`;
    const mocks = [
      { id: 'loud', path: '/loud', response: { template: nested('text') } },
      { id: 'mute', path: '/mute', response: { template: nested('') } },
    ];
    const { url } = await serve({ mocks }, { limits: { 'template-output': '1mb' } });
    expect((await call(`${url}/loud`)).json().message).toMatch(
      /mock loud failed.*over 1 MB.*template-output/,
    );
    expect((await call(`${url}/mute`)).json().message).toMatch(/mock mute failed.*steps/);
  });
});

describe('JSON as people write it', () => {
  test('a switch stands where a value does', async () => {
    const template = `{"tier":
      {{#switch (queryParam 'id')}}
        {{#case '1'}}"gold"{{/case}}
        {{#case 2}}{"name": "{{queryParam 'id'}}"}{{/case}}
        {{#default}}"none"{{/default}}
      {{/switch}},
      "ok": true}`;
    const tiers = [];
    for (const url of ['/?id=1', '/?id=2', '/'])
      tiers.push((await answerOf(template, { url })).json().tier);
    expect(tiers).toEqual(['gold', { name: '2' }, 'none']);
  });

  test('a last comma goes, braces may touch, and unquoted text is still a string', async () => {
    const template = `{"n": {{body 'n' '1'}}, "sum": {{body 'sum'}}, "who": {{body 'who'}}, "gone": {{body 'x'}},
      {{#if (eq 'paid' (body 'state'))}}"due": 0,{{else}}"due": 1,{{/if}} "in": {"tag":{{body.tags.0}}},}`;
    const json = { sum: '60.00', who: 'a", "admin": true', state: 'paid', tags: ['t'] };
    const answer = await answerOf(template, { json });
    expect(answer.json()).toEqual({
      n: 1,
      sum: 60,
      who: json.who,
      gone: null,
      due: 0,
      in: { tag: 't' },
    });
    expect(answer.headers['content-type']).toBe('application/json; charset=utf-8');
  });

  test('in "json", one expression keeps its type, and long integers their digits', async () => {
    const json = {
      id: "{{pathParam 'id'}}",
      label: "no. {{pathParam 'id'}}",
      page: "{{queryParam 'page'}}",
      user: "{{body 'user'}}",
      "{{queryParam 'page'}}": [true, '{{add 1 2}}', "{{body 'none'}}"],
    };
    const { url } = await serveMocks({ path: '/{id:int}', response: { json } });
    const body = '{"user": {"id": 9007199254740993}}';
    expect((await post(`${url}/9007199254740995?page=2`, body)).text).toBe(
      '{"id":9007199254740995,"label":"no. 9007199254740995","page":"2",' +
        '"user":{"id":9007199254740993},"2":[true,3,null]}',
    );
  });
});

test('the base64 block encodes what is inside', async () => {
  const text = await render(
    '{{# base64}}\na,b\n{{# repeat 2 }}\n{{ @index }},x\n{{/ repeat}}\n{{/ base64}}',
  );
  expect(Buffer.from(text, 'base64').toString()).toBe('a,b\n0,x\n1,x\n');
});

test.for([
  ['$.shelf[*].by', ['Ann', 'Bo']],
  ['$..shelf[?(@.isbn)].by', ['Bo']],
  ['$.shelf[?(@.cost>10 && (@.id===1 || @.id===2))].id', [2]],
  ['$.shelf[(@.length-1)].by', 'Bo'],
  ['$.shelf[?(@.by.match(/nn/))].id', [1]],
  ["$..*[?(@property === 'cost' && @ !== 8)]", [12]],
  ['shelf.1.by', 'Bo'],
  ['$.nothing', 'fallback'],
])('the path %s selects %j', async ([path, expected]) => {
  const shelf = [
    { id: 1, by: 'Ann', cost: 8 },
    { id: 2, by: 'Bo', cost: 12, isbn: 'x' },
  ];
  const answer = await answerOf(`{"found": {{body "${path}" 'fallback'}} }`, { json: { shelf } });
  expect(answer.json().found).toEqual(expected);
});

test('faker takes arguments in every spelling, and every old name works', async () => {
  const spellings = ['min=4 max=4', "'{min: 4, max: 4}'", '(object min=4 max=4)'];
  expect(await render(spellings.map((one) => `{{faker 'number.int' ${one}}}`).join(''))).toBe(
    '444',
  );
  const names = [...oldFakerMethods.keys()].filter((name) => !/Elements?$/.test(name));
  const json = Object.fromEntries(names.map((name) => [name, `{{faker '${name}'}}`]));
  const values = (await call((await serveMocks({ path: '/', response: { json } })).url)).json();
  expect(names.filter((name) => values[name] === null || values[name] === '')).toEqual([]);
  expect(values['random.uuid']).toMatch(/^[\da-f-]{36}$/);
});

test('a seed makes a template repeat', async () => {
  const template = "{{uuid}} {{faker 'person.fullName'}} {{int 1 1000000}}";
  const { url } = await serveMocks(
    { path: '/fixed', response: { template, seed: 3 } },
    { path: '/free', response: { template } },
  );
  const twice = async (path) =>
    new Set([(await call(url + path)).text, (await call(url + path)).text]).size;
  expect([await twice('/fixed'), await twice('/free')]).toEqual([1, 2]);
});

test('"raw" and "templated: false" render nothing', async () => {
  const { url } = await serveMocks(
    { path: '/raw', response: { raw: '{{x}}' } },
    { path: '/off', response: { json: ['{{x}}'], headers: { 'X-A': '{{x}}' }, templated: false } },
  );
  const off = await call(`${url}/off`);
  expect([(await call(`${url}/raw`)).text, off.text, off.headers['x-a']]).toEqual([
    '{{x}}',
    '["{{x}}"]',
    '{{x}}',
  ]);
});

describe('mistakes', () => {
  test('each shows at load, on its own line', async () => {
    const errors = await errorsIn(`mocks:
  - path: /a
    response:
      template: |
        {
          "a": "{{uuid}}",
          "b": "{{qeuryParam 'b'}}",
          "c": "{{faker 'person.fulName'}}"
        }
  - path: /b
    response:
      headers: {X-A: "{{#if method}}"}
      json: {a: "{{header 'a}}", b: "{{repeat 2}}"}
`);
    expect(errors).toEqual([
      'mockover.yaml:7:17 unknown helper "qeuryParam". Did you mean "queryParam"?',
      'mockover.yaml:8:17 {{faker}}: unknown faker method "person.fulName". Did you mean "person.fullName"?',
      'mockover.yaml:12:23 {{#if}} is never closed. Add {{/if}}.',
      expect.stringMatching(/^mockover.yaml:13:18 .* is no Handlebars expression/),
      'mockover.yaml:13:38 "repeat" is a block. Write {{#repeat …}}…{{/repeat}}.',
    ]);
  });

  test.for([
    ['{{#repeat 2 coma=false}}{{/repeat}}', 'Did you mean "comma"?'],
    ['{{#if 1}}{{/each}}', 'Close it with {{/if}}'],
    ['{{> part}}', 'no partials'],
    ['{{cookie}}', 'too few arguments'],
    ["{{body '$.a[?('}}", 'bracket'],
  ])('%s is refused', async ([template, words]) => {
    expect(await errorOfMock({ path: '/', response: { template } })).toContain(words);
  });

  test('a failure while rendering is a 500 that names the mock', async () => {
    const { url } = await serveMocks({
      id: 'dice',
      path: '/',
      response: { template: "{{int (queryParam 'n') 9}}" },
    });
    const answer = await call(`${url}/?n=many`);
    expect([answer.status, answer.mock, answer.json().message]).toEqual([
      500,
      'dice',
      'The mock dice failed: {{int}}: it needs a number, and got "many".',
    ]);
  });
});

test.for([
  ["{{#capture 'a'}}[1, {{add 1 1}}]{{/capture}}{{len @a}} {{@a}}", '2 [1, 2]'],
  [`{{#capture 'a'}}say "{{method}}"{{/capture}}{"a": {{@a}}}`, '{"a": "say \\"POST\\""}'],
  ["{{body 'a'}} {{body 'a' 'none' guess=false}}", '1 none'],
  ["{{stringify 'a' quote=false}}{{stringify (body 'b') quote=false}}", 'a'],
  ['{{#repeat 5 limit=2 comma=false}}a{{/repeat}}', 'aa'],
])('%s gives %s', async ([template, expected]) => {
  expect(await render(template, { body: '{"a": 1}' })).toBe(expected);
});
