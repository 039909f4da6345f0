import fc from 'fast-check';
import { expect, test } from 'vitest';
import { translateMustache } from '../../src/importers/voodoo/mustache.js';
import { MustacheError } from '../../src/script/mustache/parse.js';
import { renderMustache } from '../../src/script/mustache/render.js';
import { call } from '../support/client.js';
import { serveForeign, serveImported, translate } from './support.js';

const CACHE = {
  shop: 'Tea & "Co"',
  count: 3,
  open: true,
  none: [],
  owner: { name: 'Ada' },
  items: [
    { name: 'tea', tags: ['a', 'b'] },
    { name: 'jam', shop: 'own' },
  ],
};

const sending = (body, path = '/it') => ({
  http: { api: `get ${path}` },
  response: { status: 200, body },
});

async function serveFilled(serve, endpoints, files = {}) {
  const javascript = `function response(_, cache) {
    Object.assign(cache, ${JSON.stringify(CACHE)});
    return Response.ok();
  }`;
  const filling = { http: { api: 'get /fill' }, javascript };
  const server = await serve({ 'a.yml': [filling, ...endpoints], ...files });
  expect(server.warnings).toEqual([]);
  expect((await call(`${server.url}/fill`)).status).toBe(200);
  return server;
}

test.for([
  [{ text: '{{a}} {{b.c}}', templateData: { a: 1, b: { c: 'x' } } }, { raw: '1 x' }],
  [{ text: 'Hi {{user.name}}' }, { template: "Hi {{state 'user.name'}}" }],
  [{ json: { url: 'http://{{mockServer}}/a' } }, { json: { url: "http://{{header 'Host'}}/a" } }],
  [{ json: ['{{#a}}{{.}};{{/a}}'], templateData: { a: [1, 2] } }, { json: ['1;2;'] }],
  [{ text: '{{^a}}no{{/a}}' }, { template: "{{#unless (state 'a')}}\nno{{/unless}}" }],
])('%j', async ([body, response]) => {
  expect((await translate({ 'a.yml': sending(body) })).mocks[0].response).toMatchObject(response);
});

test.for([serveForeign, serveImported])('templates read the cache, way %#', async (serve) => {
  const cases = [
    [{ text: '{{shop}} {{&count}} {{gone}}|{{owner.name}}' }, 'Tea & "Co" 3 |Ada'],
    [{ text: '{{count}} {{mockServer}}', templateData: { count: 1, mockServer: 'x' } }, '1 x'],
    [
      {
        text: '{{#items}}{{name}}@{{shop}}{{#tags}}+{{.}}{{/tags}};{{/items}}',
        templateData: { shop: 's' },
      },
      'tea@s+a+b;jam@own;',
    ],
    [{ text: '{{#open}}{{count}}{{/open}}{{#none}}x{{/none}}{{^none}}!{{/none}}' }, '3!'],
    [{ text: 'a\n  {{#owner}}\n\n{{name}}\n  {{/owner}}\n{{! note }}\nb' }, 'a\n\nAda\nb'],
    [{ text: '{{=<% %>=}}{{<%count%>}}' }, '{{3}}'],
    [
      { json: { n: '{{count}}', s: '{{shop}}', gone: '{{gone}}' } },
      '{"n":"3","s":"Tea & \\"Co\\"","gone":""}',
    ],
    [{ json: '{"n":{{count}},"s":"{{shop}}"}' }, '{"n":3,"s":"Tea & \\"Co\\""}'],
    [{ yaml: { name: '{{owner.name}}' } }, 'name: "Ada"\n'],
    [{ template: 'list' }, '[{"name": "tea"},{"name": "jam"}]'],
    [{ template: 'list', templateData: { items: [{ name: '"' }] } }, '[{"name": "\\""}]'],
    [{ template: 'page', contentType: 'text/html' }, '<p>Tea &amp; &quot;Co&quot;</p>'],
  ];
  const { url } = await serveFilled(
    serve,
    cases.map(([body], at) => sending(body, `/${at}`)),
    {
      'templates/list.json': '[{{#items}}{{> parts/item}},{{/items}}]',
      'templates/parts/item.json': '{"name": "{{name}}"}',
      'templates/page.json': '<p>{{shop}}</p>',
    },
  );
  for (const [at, [, text]] of cases.entries())
    expect((await call(`${url}/${at}`)).text).toBe(text);
});

test('the folder of templates can be named', async () => {
  const files = {
    'a.yml': sending({ template: 'a' }),
    'views/a.json': '{"host": "{{mockServer}}"}',
  };
  const own = { include: [{ file: 'a.yml', templates: 'views' }] };
  const { url } = await serveForeign({ 'own.yaml': own, ...files });
  expect((await call(`${url}/it`)).json()).toEqual({ host: new URL(url).host });
});

test('partials that never end give a 501', async () => {
  const files = { 'a.yml': sending({ template: 'a' }), 'templates/a.json': '{{#x}}{{>a}}{{/x}}' };
  expect((await translate(files)).warnings[0]).toContain('its partials include each other');
});

test('a translated template gives what a script would render', async () => {
  const name = fc.constantFrom(
    'shop',
    'count',
    'none',
    'owner',
    'owner.name',
    'items',
    'name',
    'tags',
    'own',
  );
  const { text } = fc.letrec((tie) => ({
    text: fc.array(tie('part'), { maxLength: 4 }).map((parts) => parts.join('')),
    part: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', '\n', 'b ', '\\', '}', '{ ', "'"),
      name.map((one) => `{{${one}}}`),
      fc
        .tuple(fc.constantFrom('#', '^'), name, tie('text'))
        .map(([sign, one, inner]) => `{{${sign}${one}}}${inner}{{/${one}}}`),
    ),
  }));
  const templateData = { own: [{ name: "it's" }, { count: 9 }] };
  const texts = fc.sample(text, { seed: 2, numRuns: 200 });
  const endpoints = texts.map((one, at) => sending({ text: one, templateData }, `/${at}`));
  const { url } = await serveFilled(serveForeign, endpoints);
  for (const [at, one] of texts.entries())
    expect((await call(`${url}/${at}`)).text, one).toBe(
      renderMustache(one, { ...CACHE, ...templateData }),
    );
});

test('any text gives a translation, or a mistake with its line', () => {
  const unit = fc.constantFrom('{{', '}}', ...'{}#^/!>=&<. \nab\\');
  const setting = { data: { a: [1] }, partial: () => 'p', isInJson: false };
  const property = fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
    try {
      translateMustache(text, setting);
    } catch (error) {
      expect(error).toBeInstanceOf(MustacheError);
      expect(error.message).toMatch(/^in line \d+, /);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});
