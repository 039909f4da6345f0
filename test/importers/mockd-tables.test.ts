import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { BOTH_WAYS, fileOf, http, withoutPlaces } from './mockd-support.js';
import { serveForeign, translate } from './support.js';

const BOOKS = [
  { id: 'a', title: 'Emma {{x}}', shelf: { row: 1 } },
  { id: 'b', title: 'Kim', shelf: { row: 2 } },
  { id: 'c', title: 'She', shelf: { row: 2 } },
];

const bound = (method, path, table, action) => ({
  http: { matcher: { method, path }, statefulBinding: { table, action } },
});
const send = (method, url, value) => call(url, { method, body: JSON.stringify(value) });
const idsAt = async (url) => (await call(url)).json().data.map(({ id }) => id);

test('a table becomes a resource, with a route for each binding', async () => {
  const { config, warnings } = await translate(
    fileOf([{ id: 'edit', ...bound('POST', '/books/{book}', 'books', 'patch') }], {
      tables: [{ name: 'books', idStrategy: 'prefix', idPrefix: 'bk_', maxItems: 9 }],
    }),
  );
  expect(warnings).toEqual([]);
  expect(config.mappings[0]).toMatchObject({
    mocks: [],
    resources: [
      {
        name: 'books',
        'id-type': 'hex',
        'id-prefix': 'bk_',
        'max-items': 9,
        timestamps: true,
        routes: [{ action: 'patch', id: 'edit', method: 'POST', path: '/books/{book}' }],
      },
    ],
  });
});

describe.each(BOTH_WAYS)('%s', (_, serve) => {
  const library = (more = {}, mocks = []) =>
    serve(
      fileOf(mocks, {
        statefulResources: [
          { name: 'books', basePath: '/books', seedData: BOOKS, ...more },
          { name: 'loans', basePath: '/books/:book/loans', parentField: 'bookId' },
        ],
      }),
    );

  test('a base path has all six routes, before any mock', async () => {
    const { url } = await library({}, [http('/books/b', 'hidden', { priority: 9 })]);
    const stamps = { createdAt: expect.any(String), updatedAt: expect.any(String) };
    const created = await postJson(`${url}/books`, { title: 'Ion' });
    const { id, createdAt } = created.json();
    expect([created.status, created.json()]).toEqual([
      201,
      { id: expect.stringMatching(/^[\da-f-]{36}$/), title: 'Ion', ...stamps },
    ]);
    const at = `${url}/books/${id}`;
    expect((await send('PUT', at, { year: 1 })).json()).toEqual({
      id,
      year: 1,
      ...stamps,
      createdAt,
    });
    expect((await send('PATCH', at, { read: true })).json()).toMatchObject({ year: 1, read: true });
    expect((await call(at, { method: 'DELETE' })).status).toBe(204);
    expect((await call(at)).json()).toEqual({
      error: expect.any(String),
      resource: 'books',
      id,
      statusCode: 404,
    });
    expect((await postJson(`${url}/books`, { id: 'a' })).status).toBe(409);
    expect((await call(`${url}/books/a`)).json().title).toBe('Emma {{x}}');
    expect((await call(`${url}/books/b`)).json().title).toBe('Kim');
  });

  test('a list has the newest first, with filters, pages and cursors', async () => {
    const { url } = await library();
    expect((await call(`${url}/books?limit=2`)).json()).toMatchObject({
      data: [{ id: 'c' }, { id: 'b' }],
      meta: { total: 3, limit: 2, offset: 0, count: 2, has_more: true },
    });
    const lists = {
      'order=asc&api_version=2': ['a', 'b', 'c'],
      'shelf[row]=2': ['c', 'b'],
      'starting_after=c&limit=1': ['b'],
      'ending_before=a': ['c', 'b'],
    };
    for (const [query, ids] of Object.entries(lists))
      expect(await idsAt(`${url}/books?${query}`)).toEqual(ids);
  });

  test('nested items belong to their parent', async () => {
    const { url } = await library();
    const loan = (await postJson(`${url}/books/a/loans`, { id: 'l' })).json();
    expect(loan.bookId).toBe('a');
    expect([await idsAt(`${url}/books/a/loans`), await idsAt(`${url}/books/b/loans`)]).toEqual([
      ['l'],
      [],
    ]);
  });

  test('items are validated', async () => {
    const { url } = await library({
      validation: {
        auto: true,
        onCreate: { required: ['isbn'] },
        onUpdate: { fields: { title: { maxLength: 3 } } },
      },
    });
    const book = { title: 'Long', shelf: {} };
    const statuses = [
      await postJson(`${url}/books`, { ...book, isbn: 1 }),
      await postJson(`${url}/books`, book),
      await postJson(`${url}/books`, { ...book, isbn: 1, title: 5 }),
      await send('PATCH', `${url}/books/b`, { title: 'Long' }),
      await send('PATCH', `${url}/books/b`, { year: 1 }),
    ].map(({ status }) => status);
    expect(statuses).toEqual([201, 400, 400, 400, 200]);
  });

  test('bindings serve a table on any route, and leave the others alone', async () => {
    const { url, warnings } = await serve(
      fileOf(
        [
          bound('POST', '/shops/{shop}/tills.json', 'tills', 'create'),
          bound('GET', '/shops/{shop}/tills.json', 'tills', 'list'),
          bound('POST', '/shops/{shop}/tills/{sid}.json', 'tills', 'update'),
          bound('GET', '/till/{sid}', 'tills', 'get'),
          http({ method: 'GET', path: '/till/spare' }, 'spare'),
        ],
        { tables: [{ name: 'tills', idStrategy: 'sequence', parentField: 'shop', maxItems: 2 }] },
      ),
    );
    expect(warnings).toEqual([]);
    const add = (shop) =>
      post(`${url}/shops/${shop}/tills.json`, 'cash[float]=50&open=true&pin=007', {
        'Content-Type': 'application/x-www-form-urlencoded',
      });
    expect((await add('ely')).json()).toMatchObject({
      id: '1',
      shop: 'ely',
      cash: { float: 50 },
      open: true,
      pin: '007',
    });
    expect([(await add('rye')).status, (await add('rye')).status]).toEqual([201, 507]);
    expect(await idsAt(`${url}/shops/rye/tills.json`)).toEqual(['2']);
    await postJson(`${url}/shops/ely/tills/1.json`, { open: false });
    expect((await call(`${url}/till/1`)).json()).toMatchObject({ shop: 'ely', open: false });
    expect((await call(`${url}/till/spare`)).text).toBe('spare');
    expect((await call(`${url}/till/1`, { method: 'DELETE' })).text).toBe('real');
  });

  test('imported operations are extended, and sent as the table says', async () => {
    const operation = (operationId) => ({
      operationId,
      responses: { 200: { description: '', content: { 'text/plain': { example: operationId } } } },
    });
    const response = {
      timestamps: { format: 'unix', fields: { createdAt: 'made' } },
      fields: {
        inject: { kind: 'book' },
        hide: ['updatedAt', 'shelf'],
        rename: { title: 'name' },
        wrapAsList: { notes: { url: '/books/{{id}}/notes' } },
      },
      list: { dataField: 'rows', extraFields: { has_more: false }, hideMeta: true },
      create: { status: 200 },
      delete: { status: 200, preserve: true, body: { gone: '{{item.id}}' } },
      errors: { wrap: 'fault', fields: { code: 'why' }, codeMap: { NOT_FOUND: 'no_book' } },
    };
    const extend = [
      { mock: 'lib.All', action: 'list' },
      { mock: 'lib.Add', action: 'create' },
      { mock: 'lib.Drop', action: 'delete' },
      { mock: 'lib.One', action: 'get', response: { fields: { hide: ['title'] } } },
    ].map((one) => ({ ...one, table: 'books' }));
    const { url, warnings } = await serve({
      ...fileOf(undefined, {
        imports: [{ path: 'api.json', as: 'lib' }],
        tables: [{ name: 'books', idStrategy: 'ulid', seedData: BOOKS, response }],
        extend,
      }),
      'api.json': {
        openapi: '3.0.3',
        info: { title: '', version: '1' },
        paths: {
          '/books': { get: operation('All'), post: operation('Add') },
          '/books/{book}': { get: operation('One'), delete: operation('Drop') },
          '/books/count': { get: operation('Count') },
        },
      },
    });
    expect(warnings).toEqual([]);
    const notes = { object: 'list', data: [], has_more: false, url: '/books/c/notes' };
    expect((await call(`${url}/books?limit=1`)).json()).toEqual({
      has_more: true,
      rows: [{ id: 'c', name: 'She', kind: 'book', made: expect.any(Number), notes }],
    });
    const created = await postJson(`${url}/books`, {});
    expect([created.status, created.json().id]).toEqual([200, expect.stringMatching(/^\w{26}$/)]);
    expect((await call(`${url}/books/b`, { method: 'DELETE' })).json()).toEqual({ gone: 'b' });
    expect(Object.keys((await call(`${url}/books/b`)).json())).toEqual(['id', 'shelf', 'made']);
    expect((await call(`${url}/books/x`, { method: 'DELETE' })).json()).toEqual({
      fault: { why: 'no_book' },
    });
    expect((await call(`${url}/books/count`)).text).toBe('Count');
  });

  test('a faulty table or binding answers 501', async () => {
    const { url, api } = await serve(
      fileOf(
        [
          bound('GET', '/a', 'bookz', 'list'),
          bound('GET', '/b', 'books', 'custom'),
          bound('GET', '/c', 'books', 'get'),
          bound('GET', '/d', 'twins', 'list'),
          bound('GET', '/e/{id}', 'odd', 'get'),
        ],
        {
          tables: [
            { name: 'books' },
            { name: 'twins', seedData: [{ id: 'a' }, { id: 'a' }] },
            { name: 'odd', basePath: '/f', maxItems: 'many', seedData: [1] },
          ],
        },
      ),
    );
    for (const path of ['/a', '/b', '/c', '/d', '/e/1', '/f'])
      expect([path, (await call(url + path)).status]).toEqual([path, 501]);
    expect(api.seen).toEqual([]);
  });
});

test('what a table loses has a warning', async () => {
  const { warnings } = await serveForeign(
    fileOf([], {
      tables: [
        { name: 'idle' },
        { name: 'a', basePath: '/a', idStrategy: 'words', relationships: { b: {} } },
      ],
      imports: [{ url: 'https://api.example/openapi.json' }],
      extend: [{ mock: 'lost', table: 'a', action: 'list' }],
    }),
  );
  expect(withoutPlaces(warnings)).toEqual([
    '"idle" has no "basePath" or binding, so it is not served.',
    'the id strategy "words" is not known, so ids are UUIDs.',
    '"relationships" is ignored.',
    'a "url" is not fetched. Save the document, and name it in "path".',
    'there is no mock "lost" to extend.',
  ]);
});
