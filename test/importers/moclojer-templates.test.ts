import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Place } from '../../src/config/place.js';
import { Problems } from '../../src/config/problems.js';
import { contentOf } from '../../src/importers/moclojer/content.js';
import { Losses } from '../../src/importers/translation/losses.js';
import { Untranslatable } from '../../src/importers/translation/part.js';
import { parseTemplate } from '../../src/template/parse.js';
import { call, post } from '../support/client.js';
import { serveForeign, serveImported, translate } from './support.js';

const BODY = {
  name: 'ada LOVELACE',
  quote: 'a "b" <c>',
  lines: 'a\n\nb\nc',
  n: 0,
  price: 1234.5,
  day: '2024-01-31',
  tags: ['b', 'a', 'c'],
  none: [],
  sizes: { s: 1, m: 2 },
  'a.b': 'dotted',
  items: [
    { sku: 'y', qty: 2, uuid: 'own', body: 'own' },
    { sku: 'x', qty: 5 },
  ],
};

const fileWith = (body, type) => ({
  'moclojer.yml': [
    {
      endpoint: {
        method: 'POST',
        path: '/t/:id|int',
        response: { body, headers: type && { 'Content-Type': type } },
      },
    },
  ],
});

async function answerOf(body, type, serve = serveForeign) {
  const { url } = await serve(fileWith(body, type));
  const headers = { 'Content-Type': 'application/json', 'X-Api-Key': 'k' };
  return post(`${url}/t/7?q=a%20b&tag=x,1&tag=y&off=false&one=1,2`, JSON.stringify(BODY), headers);
}

test.each([
  ['{{path-params.id}} {{ query-params.q }} {{header-params.X-API-KEY}}', '7 a b k'],
  ['{{query-params.tag}} {{query-params.one}} {{query-params.tag|join:"+"}}', 'x,1 1,2 x,1+y'],
  [
    '{{json-params.items.1.sku}} {{json-params.a..b}} {{json-params.tags}}',
    'x dotted ["b","a","c"]',
  ],
  ['({{path-params.no}}{{query-params.no}}{{json-params.no.no}}{{stray}})', '()'],
  ['{{#if query-params.off}}a{{else if query-params.q}}b{{else}}c{{/if}}', 'b'],
  ['{{#unless query-params.no}}a{{/unless}}', 'a'],
  ['{% if json-params.n %}a{% endif %}{% if not query-params.off %}b{% endif %}', 'ab'],
  ['{% if path-params.id = "8" %}a{% elif path-params.id >= 7 %}b{% else %}c{% endif %}', 'b'],
  ['{% if any query-params.no query-params.q %}a{% endif %}', 'a'],
  ['{% if all query-params.no query-params.q %}a{% endif %}', ''],
  ['{% if json-params.tags|count > 2 %}a{% endif %}', 'a'],
  ['{% ifequal query-params.q "a b" %}a{% else %}b{% endifequal %}', 'a'],
  ['{% ifunequal path-params.id 7 %}a{% else %}b{% endifunequal %}', 'b'],
  [
    '{% for i in json-params.items %}{{forloop.counter}}{{i.sku}}{% if not forloop.last %},{% endif %}{% endfor %}',
    '1y,2x',
  ],
  [
    '{% for a in json-params.items %}{% for b in 2|range %}{{forloop.parentloop.counter0}}{{b}} {% endfor %}{% endfor %}',
    '00 01 10 11 ',
  ],
  ['{% for body in json-params.items %}{{body.sku}}{{json-params.n}}{% endfor %}', 'y0x0'],
  ['{% for t in json-params.none %}a{% empty %}b{% endfor %}', 'b'],
  ['{% for k, v in json-params.sizes %}{{k}}={{v}};{% endfor %}', 's=1;m=2;'],
  ['{% for t in json-params.tags %}{% cycle "o" "e" %}{% endfor %}', 'oeo'],
  ['{% firstof query-params.no query-params.q "z" %} {% sum path-params.id 3 %}', 'a b 10'],
  [
    '{% with a=uuid b=json-params.sizes %}{% ifequal a a %}{{b.m}}{% endifequal %}{% endwith %}',
    '2',
  ],
  ['a{# {{ #}b{% comment %}{% no %}{% endcomment %}{% block x %}c{% endblock %}', 'abc'],
  ['{% verbatim %}{{a}} {% if %}{% endverbatim %}\\{{path-params.id}}', '{{a}} {% if %}\\7'],
])('%s gives %s', async (template, text) => {
  expect((await answerOf(template, 'text/plain')).text).toBe(text);
});

const FILTERS = {
  'name|upper': 'ADA LOVELACE',
  'name|lower|replace:a:"|:"': '|:d|: lovel|:ce',
  'name|capitalize': 'Ada lovelace',
  'name|title': 'Ada Lovelace',
  'name|first': 'a',
  'name|urlescape': 'ada%20LOVELACE',
  'name|abbreviate:8': 'ada L...',
  'name|subs:1:3': 'da',
  'name|subs:0:3:"…"': 'ada…',
  'name|remove:"aE "': 'dLOVLAC',
  'name|length-is:12': 'true',
  'quote|addslashes': 'a \\"b\\" <c>',
  'lines|linebreaks': '<p>a</p><p>b<br />c</p>',
  'tags.1|center:3': ' a ',
  'tags.1|hash:"md5"': '0cc175b9c0f1b6a831c399e269772661',
  'tags|sort|join:", "': 'a, b, c',
  'tags|sort-reversed|take:2|join': 'cb',
  'tags|drop:1|drop-last:1|json': '["a"]',
  'tags|last': 'c',
  'tags|pluralize': 's',
  'sizes.s|pluralize:y:ies': 'y',
  'items|sort-by:sku|first|get:qty': '5',
  'none|empty?': 'true',
  'none|not-empty': '',
  'none|default-if-empty:"-"': '-',
  'n|default:5': '0',
  'no|default:@path-params.id': '7',
  'price|add:1:2|multiply:2|divide:4|round': '619',
  'price|between?:2000:1000': 'true',
  'price|double-format:2': '1234.50',
  'price|number-format:"%,.2f%%"': '1,234.50%',
  'sizes.m|number-format:%03d': '002',
  'price|currency-format': '$1,234.50',
  'price|round|get-digit:2': '3',
  'day|date:"dd/MM/yyyy HH:mm"': '31/01/2024 00:00',
  'day|date:mediumDate': 'Jan 31, 2024',
  'no|date:"yyyy"': '',
};

test.each([serveForeign, serveImported])('the filters work: %#', async (serve) => {
  const template = Object.keys(FILTERS).map((one) => `{{json-params.${one}}}`);
  const { text } = await answerOf(template.join('\n'), 'text/plain', serve);
  expect(text.split('\n')).toEqual(Object.values(FILTERS));
});

test('JSON stays valid, whatever the request holds', async () => {
  const answer = await answerOf(
    `{"a":"{{json-params.quote}}","b":"{{json-params.quote|safe}}","c":{{json-params.sizes|json|safe}},
      "d":{{query-params.no}},"e":{{% if path-params.id %}"id":{{path-params.id}}{% endif %}},
      "f":[{% for i in json-params.items %}"{{uuid}}",{% endfor %}],"now":"{{now}}","r":{{random}},
      "year":{% now "yyyy" %}}`,
  );
  const uuid = expect.stringMatching(/^[\da-f-]{36}$/);
  expect(answer.json()).toEqual({
    a: BODY.quote,
    b: BODY.quote,
    c: BODY.sizes,
    d: null,
    e: { id: 7 },
    f: [uuid, uuid],
    now: expect.stringMatching(/^\d{4}-.*Z$/),
    r: expect.any(Number),
    year: expect.any(Number),
  });
});

test('HTML is escaped unless a value is safe', async () => {
  const template = '<p>{{"<i>"}}{{"<i>"|safe}}{% safe %}{{"<i>"}}{% endsafe %}</p>';
  expect((await answerOf(template, 'text/html')).text).toBe('<p>&lt;i&gt;<i><i></p>');
});

test('texts in structured data stay texts', async () => {
  const body = { id: '{{path-params.id}}', no: ['{{stray}}', '{{query-params.no}}'], n: 1 };
  expect((await answerOf(body)).json()).toEqual({ id: '7', no: ['', ''], n: 1 });
});

test('words are plain text, or a JSON string where the type says JSON', async () => {
  const plain = await answerOf('Hi {{query-params.q}}');
  expect([plain.text, plain.headers['content-type']]).toEqual([
    'Hi a b',
    expect.stringContaining('text/plain'),
  ]);
  expect((await answerOf('Hi {{query-params.q}}', 'application/json')).json()).toBe('Hi a b');
  const list = await answerOf('[{% for t in json-params.tags %}"{{t}}",{% endfor %}]');
  expect([list.json(), list.headers['content-type']]).toEqual([BODY.tags, 'application/json']);
});

test.each([
  ['{% if path-params.id %}{{json-params.sizes|json}}{% else %}{}{% endif %}', '{"s":1,"m":2}'],
  ['{{query-params.q}}.{{query-params.q}}', 'a b.a b'],
  ['[{{query-params.q}}] done', '[a b] done'],
])('without a type, %s gives %s', async (template, text) => {
  expect((await answerOf(template)).text).toBe(text);
});

test('a template reads as a person would write it', async () => {
  const { mocks } = await translate(
    fileWith('{"a": "{% if path-params.id > 1 %}{{json-params.name|upper}}{% endif %}"}'),
  );
  expect(mocks[0].response).toEqual({
    template: `{"a": "{{#if (gt (pathParam 'id') 1)}}{{uppercase (body 'name')}}{{/if}}"}`,
  });
});

test.each([
  ['{% if a %}', '{% if a %} is never closed'],
  ['{% endfor %}', 'belongs to no open block'],
  ['{{json-params.a', 'is never closed. Add }}'],
  ['{{json-params.a|uper}}', 'Did you mean "upper"?'],
  ['{{json-params.a|replace:x}}', 'too few arguments'],
  ['{% include "other.json" %}', 'is not translated'],
  ['{% if a b c d %}{% endif %}', 'is no condition'],
  [`{{json-params.a${'|date:y'.repeat(40)}}}`, 'too many filters'],
])('%s gives a warning and a 501', async (template, words) => {
  const { url, warnings, api } = await serveForeign(fileWith(template));
  expect(warnings).toEqual([expect.stringContaining(words)]);
  expect(warnings[0]).toMatch(/^moclojer.yml:7:/);
  expect((await call(`${url}/t/1`, { method: 'POST' })).status).toBe(501);
  expect(api.seen).toEqual([]);
});

test('any text gives a template that parses, or a located problem', () => {
  const piece = fc.oneof(
    fc.string({ maxLength: 3 }),
    fc.constantFrom(...'{{ }} {% %} {# #} { } \\ " \' | : . @ = if for in with a'.split(' '), ' '),
    fc.constantFrom(
      '{{json-params.a}}',
      '{{a.0|safe}}',
      '{% if a %}',
      '{% else %}',
      '{% endif %}',
      '{% for a in query-params.b %}',
      '{% endfor %}',
    ),
    fc.string().map((text) => `{{json-params.a|default:"${text}"}}`),
    fc.string().map((text) => `{% with ${text}=now %}{{${text}}}{% endwith %}`),
  );
  const property = fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
    const place = new Place({ name: 'test', folder: '.' }, new Problems());
    let keys = {};
    try {
      keys = contentOf({ value: pieces.join(''), place }, { losses: new Losses() }).keys;
    } catch (error) {
      expect(error).toBeInstanceOf(Untranslatable);
      return;
    }
    if (keys.template) parseTemplate(keys.template, place);
    expect(place.problems.errors).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
