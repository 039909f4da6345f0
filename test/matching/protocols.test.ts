import { describe, expect, test } from 'vitest';
import { call, post, postJson } from '../support/client.js';
import { errorOfMock } from '../support/config.js';
import { serve, serveMocks, upstream } from '../support/servers.js';

describe('graphql', () => {
  test('mocks one operation, and forwards the rest', async () => {
    const real = await upstream();
    const mocks = [
      {
        id: 'user',
        path: '/',
        graphql: { operation: 'User', variables: { 'by.id': 7 } },
        response: {},
      },
      { id: 'cart', path: '/', graphql: 'Cart', response: {} },
      { id: 'pay', path: '/', graphql: { type: 'mutation', field: 'pay' }, response: {} },
    ];
    const { url } = await serve({ to: real.url, mocks });
    const two = 'query Cart { cart } query User($by: By) { user(by: $by) }';
    const answers = await Promise.all([
      postJson(url, { query: two, operationName: 'User', variables: { by: { id: 7 } } }),
      postJson(url, { query: '# query User\nquery Cart { cart }' }),
      call(`${url}/?query=${encodeURIComponent('query Cart { cart }')}`),
      post(url, 'query Cart { cart }', { 'Content-Type': 'application/graphql' }),
      postJson(url, { operationName: 'Cart', extensions: { persistedQuery: {} } }),
      postJson(url, { query: 'mutation { ...F } fragment F on Mutation { done: pay }' }),
      postJson(url, { query: two, operationName: 'User', variables: { by: { id: 8 } } }),
      postJson(url, { query: '{ pay }' }),
      postJson(url, { query: 'query Cart {' }),
    ]);
    expect(answers.map(({ mock, text }) => mock ?? text).join(' ')).toBe(
      'user cart cart cart cart pay real real real',
    );
  });

  test('explains a miss', async () => {
    const { url } = await serveMocks({ path: '/', graphql: 'Cart', response: {} });
    const reason = async (body) => (await postJson(url, body)).json().nearMisses[0].reason;
    expect(await reason({ query: 'query Me { me }' })).toBe(
      'wants GraphQL operation=Cart, and the request has "Me"',
    );
    expect(await reason({})).toBe('wants one GraphQL operation, and the request is not that');
  });
});

describe('XML', () => {
  const ENVELOPE = `<e:Envelope xmlns:e="urn:soap"><e:Body>
    <Order xmlns="urn:shop" id="007"><Line>tea</Line><Line> jam </Line></Order></e:Body></e:Envelope>`;
  const ask = async (filters, body = ENVELOPE, headers = {}) =>
    post((await serveMocks({ path: '/', ...filters, response: {} })).url, body, headers);

  test.for([
    ['//Order/Line', 200],
    ['/soap:Envelope/soap:Body/Order[@id="007"]', 200],
    ['count(//Line) > 2', 404],
    [{ '//Line': 'jam', '//Order/@id': '007', 'count(//Line)': { gt: 1 } }, 200],
    [{ '//Line': 'rum' }, 404],
    [{ '//Gift': { exists: false } }, 200],
  ])('xpath %j gives %i', async ([xpath, status]) => {
    expect((await ask({ body: { xpath } })).status).toBe(status);
  });

  test('a body that is no XML simply misses', async () => {
    expect((await ask({ body: { xpath: '//Line' } }, '{}')).json().nearMisses[0].reason).toBe(
      'wants XPath //Line, and the request has none',
    );
  });

  test.for(['//a[', 'nope(1)'])('the XPath %s is a config error', async (xpath) => {
    expect(await errorOfMock({ path: '/', body: { xpath }, response: {} })).toContain(
      'is no XPath',
    );
  });

  test('soap-action reads the header of SOAP 1.1 and the parameter of 1.2', async () => {
    const withHeaders = (headers) => ask({ 'soap-action': 'urn:Order' }, ENVELOPE, headers);
    expect((await withHeaders({ SOAPAction: '"urn:Order"' })).status).toBe(200);
    expect(
      (await withHeaders({ 'Content-Type': 'application/soap+xml; action="urn:Order"' })).status,
    ).toBe(200);
    expect((await withHeaders({ SOAPAction: 'urn:Pay' })).json().nearMisses[0].reason).toBe(
      'wants SOAP action=urn:Order, and the request has "urn:Pay"',
    );
  });
});
