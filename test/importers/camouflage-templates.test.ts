import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { MOCKS, PLAIN, reply, serveOne, translateOne } from './camouflage-support.js';
import { serveForeign, serveImported } from './support.js';

test.for([
  ["{{capture from='query' key='a'}}", "{{queryParam 'a'}}"],
  ["{{capture from='headers' key='X-A'}}", "{{header 'X-A'}}"],
  ["{{capture from='cookies' key='a'}}", "{{cookie 'a'}}"],
  ["{{capture from='body' using='jsonpath' selector='$.a[0].b'}}", "{{body 'a.0.b'}}"],
  ["{{capture from='path' regex='/(i)t'}}", "{{regexCapture (path) '/(i)t' 'No match found.'}}"],
  ['{{request.method}} {{{request.body.a}}}', "{{method}} {{{body 'a'}}}"],
  ["{{randomValue}} {{random type='UUID'}}", '{{randomString 16}} {{uuid}}'],
  ['{{num_between lower=1 upper=6}}', '{{int 1 6}}'],
  ["{{now format='D MMM YYYY' offset='2 days'}}", "{{now 'd MMM yyyy' offset='2 days'}}"],
  ["{{faker method='number.int' max=3}}", "{{faker 'number.int' max=3}}"],
  [
    'a\n{{#each request.body.a}}\n  {{#if @last}}\n  {{b}}\n  {{/if}}\n{{/each}}\nz',
    "a\n{{#each (body 'a')}}\n  {{#if @last}}\n  {{this.b}}\n  {{/if}}\n{{/each}}\nz",
  ],
])('%s becomes ours', async ([theirs, ours]) => {
  const { answer, warnings } = await translateOne(reply(theirs, PLAIN));
  expect([answer.response.template, warnings]).toEqual([ours, []]);
});

test('a name that was never assigned is empty, with a warning', async () => {
  const { answer, warnings } = await translateOne(reply('["{{colour}}"]'));
  expect(answer).toEqual({ response: { raw: '[""]' } });
  expect(warnings).toEqual([expect.stringMatching(/^GET.mock:3:5 "colour" is not assigned/)]);
});

test.for([
  ['', '2031-03-04 03:06:07'],
  ["format='YYYY-MM-DDTHH:mm:ss.SSS[Z]'", '2031-03-04T15:06:07.000Z'],
  ["format='dddd, MMMM Do, h:mm a'", 'Tuesday, March 4th, 3:06 pm'],
  [`format="yyyy-MM-dd'T'HH:mm"`, '2031-03-04T15:06'],
  ["format='MM/DD' offset='-10 Days'", '02/22'],
  ["format='MM' offset='1 q'", '06'],
  ["format='MM mm' offset='1 M'", '04 06'],
  ["format='ss' offset='2000 ms'", '09'],
  ["format='epoch'", String(Number(new Date(2031, 2, 4, 15, 6, 7)))],
])('{{now %s}} prints as Moment or Luxon would', async ([options, expected]) => {
  const url = await serveOne(serveForeign, reply(`{{now ${options}}}`, PLAIN));
  vi.setSystemTime(new Date(2031, 2, 4, 15, 6, 7));
  onTestFinished(() => void vi.useRealTimers());
  expect((await call(url)).text).toBe(expected);
});

describe.for([serveForeign, serveImported])('way %#', (serve) => {
  const BODY = { name: 'Ida', tags: ['a', 'b'], cups: [{ id: 1 }, { id: 2 }], path: 'x' };

  test.for([
    ['{{request.path}} {{request.url}} {{request.protocol}}', '/it /it?q=7 http'],
    ['{{request.body.tags.[1]}} {{request.body.tags.length}}', 'b 2'],
    ["{{capture from='body' using='jsonpath' selector='$.cups[*].id'}}", '1,2'],
    [String.raw`{{capture from='body' using='regex' selector='"name": "(\w+)"'}}`, 'Ida'],
    ["{{capture from='path' regex='/cups/(.+)'}}", 'No match found.'],
    ['{{#each request.body.cups}}{{@index}}={{id}}{{path}} {{/each}}.', '0=1 1=2 .'],
    ['{{#each request.body.tags as |tag|}}{{tag}}{{../request.query.q}}{{/each}}', 'a7b7'],
    ['{{#each request.body.none}}x{{else}}{{@root.request.query.q}}{{/each}}', '7'],
    ['{{#with request.body}}{{name}}{{/with}} {{lookup request.body.tags 0}}', 'Ida a'],
    ["{{#each (array source='x;y' delimiter=';')}}<{{this}}>{{/each}}", '<x><y>'],
    ['{{#repeat 2}}{{@index}}{{#unless @last}}-{{/unless}}{{/repeat}}', '0-1'],
    ["{{concat 'a' request.query.q 1}} {{concat 'a' 'b' delimiter='-'}}", 'a71 a-b'],
    ["{{assign name='a' value=request.body.cups}}{{a.[0].id}}", '1'],
    [
      "{{assign name='a' value=1}}{{#if request.query.q}}{{assign name='a' value=2}}{{/if}}{{a}}" +
        "{{#if request.query.z}}{{assign name='a' value=3}}{{/if}}{{a}}",
      '22',
    ],
    ['{{num_between lower=9 upper=1}} {{num_between lower=4 upper=4 lognormal=true}}', '0 4'],
    ['a<br/>b  c {{! unseen }}\\{{d}}', 'a\nb  c {{d}}'],
    ["{{randomValue type='NUMERIC' length=4}}", /^[1-9]\d{3}$/],
    ["{{randomValue type='ALPHABETIC' length='5' uppercase=true}}", /^[A-Z]{5}$/],
    ["{{faker method='person.firstName' sex='female'}}", /^\w+/],
  ])('%s renders', async ([template, expected]) => {
    const url = await serveOne(serve, reply(template, PLAIN));
    const { status, text } = await postJson(`${url}?q=7`, BODY);
    const wanted = expected instanceof RegExp ? expect.stringMatching(expected) : expected;
    expect([status, text]).toEqual([200, wanted]);
  });

  test('JSON stays JSON, and request text is not rendered', async () => {
    const body = `{"name": "{{request.body.name}}", "n": {{request.body.n}},
      "all": [{{capture from='body' using='jsonpath' selector='$.tags[*]'}}]}`;
    const url = await serveOne(serve, reply(body));
    const [name, tags] = ['"{{now}}" & <br/>\n====', ['a', 2]];
    expect((await postJson(url, { name, tags })).json()).toEqual({ name, n: null, all: tags });
  });

  test('a form is a body too', async () => {
    const url = await serveOne(serve, reply('["{{request.body.a}}"]'));
    const type = { 'Content-Type': 'application/x-www-form-urlencoded' };
    expect((await post(url, 'a=b+c', type)).json()).toEqual(['b c']);
  });

  test('a random value that is assigned is the same in headers and body', async () => {
    const assign = "{{assign name='id' value=(randomValue type='UUID')}}\n";
    const url = await serveOne(serve, assign + reply('["{{id}}"]', 'Location: /cups/{{id}}'));
    const answer = await call(url);
    expect(answer.json()[0]).toHaveLength(36);
    expect(answer.headers.location).toBe(`/cups/${answer.json()[0]}`);
  });

  test('a cookie replaces the content of "state"', async () => {
    const url = await serveOne(serve, reply('{"a": {{#state key=\'a\'}}[1]{{/state}} }'));
    expect((await call(url)).json()).toEqual({ a: [1] });
    const headers = { Cookie: 'mocked-state-a=false' };
    expect((await call(url, { headers })).json()).toEqual({ a: false });
  });

  test('a named folder is a parameter', async () => {
    const text = reply("[{{request.params.id}}, {{capture from='path' key='id'}}]");
    const { url } = await serve({ 'mocks/{id}/GET.mock': text }, MOCKS);
    expect((await call(`${url}/7`)).json()).toEqual([7, 7]);
  });

  test('"import" takes in another file', async () => {
    const url = await serveOne(serve, reply('[{{import path="./mocks/cup.mock"}}]'), {
      'mocks/cup.mock': '"{{request.method}}"\n',
    });
    expect((await call(url)).json()).toEqual(['GET']);
  });

  test('"csv" outside a block is a list of rows', async () => {
    const rows = "(csv src='cups.csv' key='id' value=request.query.id)";
    const url = await serveOne(serve, reply(`[{{#each ${rows}}}"{{name}}"{{/each}}]`), {
      'cups.csv': 'id,name\n1,mug\n2,"tall, ""thin"""\n',
    });
    expect((await call(`${url}?id=2`)).json()).toEqual(['tall, "thin"']);
    expect((await call(url)).json()).toEqual([]);
  });
});
