import { expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { document, drawsOf, giving, json, object, ref, serveApi, text } from './openapi-support.js';

test('a property uses its example if that fits, and otherwise its name', async () => {
  const schema = object({
    glaze: { ...text, example: 'celadon' },
    fired: { ...text, format: 'date', example: 'last week' },
    email: { ...text, format: 'house-style' },
    secret: { ...text, writeOnly: true },
  });
  for (const body of await drawsOf(schema)) {
    expect(body).toEqual({
      glaze: 'celadon',
      fired: expect.stringMatching(/^\d{4}-/),
      email: expect.stringContaining('@'),
    });
  }
});

test('what may be null has a value, until recursion must end', async () => {
  const Link = {
    ...object({ email: { anyOf: [text, { type: 'null' }] }, next: ref('Link') }),
    type: ['object', 'null'],
  };
  const email = expect.stringContaining('@');
  for (const body of await drawsOf(ref('Link'), { Link }, { openapi: '3.1.0' }))
    expect(body).toEqual({ email, next: { email, next: null } });
});

test('a discriminator names the kind, also where the kinds build on their parent', async () => {
  const schemas = {
    Pot: {
      ...object({ kind: text }),
      oneOf: [ref('Jug'), ref('Bowl')],
      discriminator: { propertyName: 'kind', mapping: { jug: '#/components/schemas/Jug' } },
    },
    Jug: { allOf: [ref('Pot'), object({ spout: { const: 1 } })] },
    Bowl: { allOf: [ref('Pot'), object({ rim: { const: 2 } })] },
  };
  const [jug, bowl] = [
    { kind: 'jug', spout: 1 },
    { kind: 'Bowl', rim: 2 },
  ];
  for (const body of await drawsOf(ref('Pot'), schemas)) expect([jug, bowl]).toContainEqual(body);
  for (const body of await drawsOf(ref('Jug'), schemas)) expect(body).toEqual(jug);
});

test('many schemas that refer to each other serve every operation', async () => {
  const numbers = [...Array(30).keys()];
  const schemaFor = (n) => object({ n: { enum: [n] }, next: ref(`S${(n + 1) % 30}`) }, ['n']);
  const schemas = Object.fromEntries(numbers.map((n) => [`S${n}`, schemaFor(n)]));
  const paths = numbers.map((n) => [`/${n}`, { get: giving({ schema: ref(`S${n}`) }) }]);
  const { get } = await serveApi(document(Object.fromEntries(paths), { components: { schemas } }));
  for (const n of numbers)
    expect((await get(`/${n}`)).json()).toMatchObject({ n, next: { n: (n + 1) % 30 } });
});

test('a schema that nothing fits spoils only its own response', async () => {
  const { get, warnings } = await serveApi(
    document(
      {
        '/endless': { get: giving({ schema: ref('Loop') }) },
        '/sloppy': { get: giving({ schema: object({ n: { type: 'integer', minimum: 'one' } }) }) },
      },
      { components: { schemas: { Loop: object({ self: ref('Loop') }) } } },
    ),
  );
  const endless = await get('/endless');
  expect([endless.status, endless.json().message]).toEqual([
    501,
    expect.stringContaining('without end'),
  ]);
  expect((await get('/sloppy')).json()).toEqual({ n: expect.any(Number) });
  expect(warnings).toEqual([
    expect.stringMatching(/^api.yaml:4:5 this schema requires itself/),
    expect.stringMatching(/^api.yaml:\d+:\d+ "minimum: one" cannot be used/),
  ]);
});

const Order = object({ id: { ...text, readOnly: true }, pin: { ...text, writeOnly: true } });
const SHOP = document(
  {
    '/shops/{shop.id}': {
      parameters: [{ name: 'shop.id', in: 'path', required: true, schema: { type: 'integer' } }],
      get: {
        parameters: [
          { name: 'page[size]', in: 'query', required: true, schema: { type: 'integer' } },
          {
            name: 'ids',
            in: 'query',
            explode: false,
            schema: { type: 'array', items: { type: 'integer' } },
          },
          { name: 'X-Till', in: 'header', required: true, schema: text },
        ],
      },
      post: {
        requestBody: {
          required: true,
          ...json({ schema: { allOf: [ref('Order'), { required: ['id'] }] } }),
        },
      },
      put: {
        requestBody: {
          content: {
            'application/json': { schema: ref('Order') },
            'application/xml': { schema: ref('Order') },
          },
        },
      },
    },
  },
  { components: { schemas: { Order } } },
);
const faultsIn = (answer) => answer.json().errors.map(({ message }) => message);

test('requests are checked only on request', async () => {
  expect((await (await serveApi(SHOP)).get('/shops/x')).status).toBe(200);
});

test('validation covers the path, the query and the headers', async () => {
  const { get } = await serveApi(SHOP, { validate: true });
  expect((await get('/shops/1?page[size]=2&ids=1,2', { 'x-till': 'a' })).status).toBe(200);
  expect(faultsIn(await get('/shops/x?page[size]=big'))).toEqual([
    'path parameter shop_id must be integer',
    'query page.size must be integer',
    'header x-till is missing',
  ]);
});

test('a body needs what is write-only, and not what is read-only', async () => {
  const url = `${(await serveApi(SHOP, { validate: true })).url}/shops/1`;
  expect((await postJson(url, { pin: '1' })).status).toBe(200);
  expect(faultsIn(await postJson(url, {}))).toEqual(['body field pin is missing']);
  expect((await post(url)).status).toBe(400);
});

test('an optional body may be absent, and one in XML passes with a warning', async () => {
  const { url, warnings } = await serveApi(SHOP, { validate: true });
  const put = async (body, type = 'application/json') =>
    (await call(`${url}/shops/1`, { method: 'PUT', body, headers: { 'content-type': type } }))
      .status;
  expect([await put(), await put('{}'), await put('<a/>', 'application/xml')]).toEqual([
    200, 400, 200,
  ]);
  expect(warnings).toContainEqual(expect.stringContaining('in application/xml is not checked'));
});

test('the form fields of Swagger 2.0 are its body', async () => {
  const parameters = [{ name: 'cone', in: 'formData', type: 'integer', required: true }];
  const api = { swagger: '2.0', paths: { '/fire': { post: { parameters } } } };
  const { url } = await serveApi(api, { validate: true });
  const send = (body) =>
    post(`${url}/fire`, body, { 'content-type': 'application/x-www-form-urlencoded' });
  expect((await send('cone=6')).status).toBe(200);
  expect(faultsIn(await send('cone=hot'))).toEqual(['body field cone must be integer']);
});
