import { describe, expect, test } from 'vitest';
import { upstream } from '../support/servers.js';
import { steered } from './support.js';

const [V1, V2] = ['v1', 'v2'].map((version) => `/api/${version}/endpoints/shop/rules`);
const rule = (match, more = {}) => ({
  match: { method: '*', ...match },
  send: { status: 201, body: 'hit' },
  ...more,
});
const ANY = { operator: 'SW', value: '/' };
const posting = (body, headers) => ({ method: 'POST', body, headers });

describe('rules, first generation', () => {
  test.for([
    [{ operator: 'EM', value: '/a/b' }, ['/a/b?x=1'], ['/a/b/c']],
    [{ operator: 'EM', value: '/a?x=1' }, ['/a?x=1'], ['/a?x=2']],
    [{ operator: 'SW', value: '/a.b' }, ['/a.bc/d'], ['/axb']],
    [{ operator: 'CO', value: 'to"k' }, ['/a/to"ken'], ['/a']],
    [{ operator: 'REGEX', value: '^/u/\\d+$' }, ['/u/7'], ['/u/x']],
    [{ operator: 'REGEX', value: '/u\\?id=\\d' }, ['/u?id=7'], ['/u?id=x']],
    [{ operator: 'B_CO', value: '{{x}}' }, ['/', posting('a {{x}}')], ['/', posting('b')]],
    [
      { operator: 'B_REGEX', value: '"n":\\s*\\d' },
      ['/', posting('{"n": 1}')],
      ['/', posting('{"n": "a"}')],
    ],
    [
      { operator: 'H_REGEX', header: { key: 'x-tier', value: '.+old' }, value: '' },
      ['/', { headers: { 'X-Tier': 'gold' } }],
      ['/'],
    ],
    [{ ...ANY, method: 'POST' }, ['/', posting('')], ['/']],
  ])('%j matches %j and not %j', async ([match, hit, miss]) => {
    const { admin, ask } = await steered();
    await admin('POST', V1, rule(match));
    expect([(await ask(...hit)).status, (await ask(...miss)).status]).toEqual([201, 404]);
  });

  test('are kept in order, and the first wins however broad it is', async () => {
    const { admin, ask } = await steered();
    const first = (await admin('POST', `${V1}/`, rule(ANY))).json().data;
    expect(first).toEqual({
      enabled: true,
      mock: true,
      delay: 0,
      ...rule(ANY),
      id: expect.stringMatching(/^\w{11}$/),
    });
    const second = (
      await admin(
        'POST',
        V1,
        rule({ operator: 'EM', value: '/a' }, { send: { status: 202, body: '' } }),
      )
    ).json().data;
    await admin(
      'PUT',
      `${V1}/${first.id}`,
      rule(ANY, { send: { status: 203, body: '{{x}}', headers: { a: '{{y}}' } } }),
    );
    const answer = await ask('/a');
    expect([answer.status, answer.text, answer.headers.a]).toEqual([203, '{{x}}', '{{y}}']);
    expect((await admin('GET', V1)).json().data.map(({ id }) => id)).toEqual([first.id, second.id]);
    expect((await admin('GET', `${V1}/${second.id}`)).json()).toEqual({ data: [second] });
    await admin('PUT', `${V1}/${first.id}`, rule(ANY, { enabled: false }));
    expect((await ask('/a')).status).toBe(202);
    expect((await admin('DELETE', `${V1}/${first.id}`)).json()).toEqual({
      data: { rulesDeleted: 1 },
    });
    expect((await admin('GET', `${V1}/${first.id}`)).json()).toEqual({
      error: { code: 'no_rule_found', message: 'Rule not found with given id' },
    });
    expect((await admin('DELETE', V1)).json()).toEqual({ data: { rulesDeleted: 1 } });
  });

  test('may be weighted, only delay, or have a template, which answers 561 if it is broken', async () => {
    const { admin, ask } = await steered({ to: (await upstream()).url }, { seed: 1 });
    const at = (value, more) => admin('POST', V1, rule({ operator: 'REGEX', value }, more));
    const templated = (body) => ({ send: { status: 200, body, templated: true } });
    const sendRandom = [90, 10].map((weight) => ({
      weight,
      name: 'same',
      send: { status: 200 + weight, body: '' },
    }));
    await at('/dice', { sendType: 'sendRandom', sendRandom });
    await at('/late', { mock: false, delay: 1 });
    await at('/u/(?<id>\\d+)', templated("{{pathParam 'id'}}"));
    await at('/syntax', templated('{{#if}'));
    await at('/render', templated("{{int 1 (queryParam 'n')}}"));
    const throws = await Promise.all(
      Array.from({ length: 100 }, async () => (await ask('/dice')).status),
    );
    expect(new Set(throws)).toEqual(new Set([290, 210]));
    expect(throws.filter((status) => status === 290).length).toBeGreaterThan(75);
    const late = await ask('/late');
    expect([late.text, late.mock]).toEqual(['real', expect.any(String)]);
    expect([
      (await ask('/u/7')).text,
      (await ask('/syntax')).status,
      (await ask('/render')).status,
    ]).toEqual(['7', 561, 561]);
  });

  test.for([
    [
      rule(ANY, { delay: -1 }),
      { code: 'bad_request', message: '/delay: should be >= 0', parameter: '/delay' },
    ],
    [
      rule(ANY, { send: { status: 200 } }),
      {
        code: 'bad_request',
        message: "/send: should have required property 'body'",
        parameter: '/send',
      },
    ],
    [rule({ operator: 'REGEX', value: '(' }), { parameter: '/match' }],
    [
      rule(ANY, {
        sendType: 'sendRandom',
        sendRandom: [{ weight: 5, send: { status: 200, body: '' } }],
      }),
      { parameter: '/sendRandom' },
    ],
    [rule(ANY, { send: { status: 200, body: '', headers: { 'a b': 1 } } }), { parameter: '/send' }],
    ['{"match"', { code: 'invalid_json_body' }],
  ])('%j is refused', async ([body, error]) => {
    const { admin } = await steered();
    const answer = await admin('POST', V1, body);
    expect([answer.status, answer.json().error, (await admin('GET', V1)).json()]).toMatchObject([
      400,
      error,
      { data: [] },
    ]);
  });
});

describe('rules, second generation', () => {
  const under = (value) => ({ type: 'path', operator: 'starts_with', value });
  const XML = { 'Content-Type': 'text/xml' };

  test.for([
    [{ type: 'path', operator: 'template', value: '/u/:id' }, ['/u/7'], ['/u']],
    [
      { type: 'header', key: 'X-A', operator: 'equals', value: '1' },
      ['/', { headers: { 'x-a': '1' } }],
      ['/'],
    ],
    [
      { type: 'body_param', key: 'a.0.b', operator: 'equals', value: '1' },
      ['/', posting('{"a": [{"b": 1}]}')],
      ['/', posting('{}')],
    ],
    [
      { type: 'body_param', key: 'a.b', operator: 'contains', value: 'x' },
      ['/', posting('<a><b>axe</b></a>', XML)],
      ['/', posting('<a><b>y</b></a>', XML)],
    ],
    [
      { type: 'body_param', key: 'a', operator: 'is_not_null' },
      ['/', posting('{"a": 0}')],
      ['/', posting('{"a": null}')],
    ],
    [
      { type: 'graphql', operator: 'equals', value: 'Me' },
      ['/', posting('{"query": "query Me { a }"}')],
      ['/', posting('{"query": "{ a }"}')],
    ],
    [
      { type: 'soap_action', operator: 'equals', value: 'Pay' },
      ['/', posting('', { SOAPAction: '"Pay"' })],
      ['/'],
    ],
  ])('%j matches %j and not %j', async ([condition, hit, miss]) => {
    const { admin, ask } = await steered();
    const created = await admin('POST', V2, {
      conditions: [under('/'), condition],
      action: { type: 'mock', status: 202 },
    });
    expect([created.status, (await ask(...hit)).status, (await ask(...miss)).status]).toEqual([
      201, 202, 404,
    ]);
  });

  test('count in the state, and are replaced all at once or not at all', async () => {
    const { admin, ask } = await steered();
    const below = {
      type: 'state',
      stateType: 'counter',
      key: 'calls',
      operator: 'less_than',
      value: '2',
    };
    const headers = [{ key: 'X-M', value: '{{method}}', templated: true }];
    const rules = [
      {
        conditions: [below],
        action: {
          type: 'mock',
          headers,
          templated: true,
          body: "{{step-counter 'inc' 'calls'}}ok",
        },
      },
      {
        conditions: [under('/')],
        action: { type: 'weighted', responses: [{ weight: 100, status: 429 }] },
      },
    ];
    await admin('PUT', V2, { rules });
    const refused = await admin('PUT', V2, {
      rules: [rules[1], { ...rules[1], conditions: Array(6).fill(below) }],
    });
    expect(refused.json().error.parameter).toBe('/rules/1/conditions');
    const answers = [await ask('/'), await ask('/'), await ask('/')];
    expect(answers.map(({ status, headers }) => `${status} ${headers['x-m']}`)).toEqual([
      '200 GET',
      '200 GET',
      '429 undefined',
    ]);
  });

  test('call out, in the answer or after it', async () => {
    const real = await upstream();
    const { admin, ask } = await steered();
    const add = (path, action) =>
      admin('POST', V2, { conditions: [under(path)], action: { type: 'callout', ...action } });
    await add('/same', {
      behavior: 'sync',
      callout: { url: `${real.url}/to?a=1`, transform: 'forward' },
    });
    await add('/custom', {
      behavior: 'sync',
      callout: {
        url: real.url,
        method: 'PUT',
        transform: 'custom',
        templated: true,
        body: '{"n": {{body.n}}}',
      },
    });
    await add('/later', {
      behavior: 'async',
      status: 202,
      callout: { url: `${real.url}/hook`, transform: 'forward' },
    });
    const statuses = [];
    for (const path of ['/same', '/custom', '/later'])
      statuses.push(
        (await ask(path, posting('{"n":1}', { 'Content-Type': 'application/json' }))).status,
      );
    await expect.poll(() => real.seen.length).toBe(3);
    const seen = await Promise.all(
      real.seen.map(async ({ method, url, body }) => `${method} ${url} ${await body}`),
    );
    expect([statuses, seen]).toEqual([
      [200, 200, 202],
      ['POST /to?a=1 {"n":1}', 'PUT / {"n": 1}', 'POST /hook {"n":1}'],
    ]);
  });

  test('serve a collection', async () => {
    const { admin, ask } = await steered();
    const conditions = [
      under('/pets'),
      { type: 'header', key: 'x-a', operator: 'equals', value: '1' },
    ];
    const { id } = (
      await admin('POST', V2, { method: '*', conditions, action: { type: 'crud', idField: 'no' } })
    ).json();
    const headers = { 'X-A': '1' };
    expect((await ask('/pets', posting('{"name": "Rex"}', headers))).json()).toEqual({
      no: 1,
      name: 'Rex',
    });
    expect([(await ask('/pets/1', { headers })).status, (await ask('/pets/1')).status]).toEqual([
      200, 404,
    ]);
    await admin('DELETE', `${V2}/${id}`);
    expect((await ask('/pets', { headers })).servedBy).toBe('strict');
  });
});

describe.for(['/datastore', '/api/v1/endpoints/shop/datastore'])('%s', (path) => {
  const ITEMS = [
    { type: 'datastore', key: 'a', value: { b: 1 } },
    { type: 'counter', key: 'a', value: 42 },
    { type: 'list', key: 'seen', value: ['x'] },
  ];

  test('writes what mocks read, and deletes some or all', async () => {
    const { admin, ask } = await steered({
      mocks: [
        { path: '/', response: { template: "{{state.a.b}} {{counter 'a'}} {{state.seen}}" } },
      ],
    });
    expect((await admin('POST', path, { data: ITEMS })).json()).toEqual({
      result: { successful: 3 },
    });
    expect([(await ask('/')).text, (await admin('GET', path)).json()]).toEqual([
      '1 42 ["x"]',
      { data: ITEMS },
    ]);
    const items = [{ type: 'counter', key: 'a' }];
    expect((await admin('DELETE', path, { data: items })).json()).toEqual({
      data: { scope: 'some', successful: 1, items },
    });
    expect((await admin('DELETE', path, { all: true })).json()).toEqual({
      data: { scope: 'all', successful: 2 },
    });
  });

  test('writes all or nothing', async () => {
    const { admin } = await steered({}, { limits: { 'state-keys': 2 } });
    const many = Array.from({ length: 101 }, (_, at) => ({ ...ITEMS[1], key: `k${at}` }));
    const errors = [];
    for (const data of [
      [ITEMS[0], { ...ITEMS[1], key: '' }],
      [ITEMS[0], ITEMS[0]],
      [{ ...ITEMS[1], value: 'x' }],
      many,
      [],
      ITEMS,
    ]) {
      const { code, message } = (await admin('POST', path, { data })).json().error;
      errors.push(`${code} ${message.slice(0, 52)}`);
    }
    expect(errors).toEqual([
      'validation_error /data/1/key: should NOT be shorter than 1 characters',
      'duplicate_key Duplicate key found: type="datastore", key="a". Each',
      'validation_error /data/0/value: should be number',
      'validation_error /data: should NOT have more than 100 items',
      'validation_error /data: should NOT have fewer than 1 items',
      'validation_error /data: the state would have over 2 keys. Delete some',
    ]);
    expect((await admin('GET', path)).json()).toEqual({ data: [] });
  });
});
