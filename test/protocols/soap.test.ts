import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { start } from '../../src/index.js';
import { begin, call, post } from '../support/client.js';
import { folderWith, run, serve, serveMocks, upstream } from '../support/servers.js';

const V11 = 'http://schemas.xmlsoap.org/soap/envelope/';
const V12 = 'http://www.w3.org/2003/05/soap-envelope';
const TYPES = { [V11]: 'text/xml; charset=utf-8', [V12]: 'application/soap+xml; charset=utf-8' };

const envelope = (body, version = V11) =>
  `<e:Envelope xmlns:e="${version}"><e:Body>${body}</e:Body></e:Envelope>`;
const send = (url, body, version = V11, headers = {}) =>
  post(`${url}/ws`, envelope(body, version), { 'Content-Type': TYPES[version], ...headers });
const bodyOf = ({ text }) => /<soap:Body>(.*)<\/soap:Body>/s.exec(text)?.[1];
const ask = async (...given) => bodyOf(await send(...given));

const mockOf = (operations, more = {}) => ({
  id: 'ws',
  path: '/ws',
  response: { soap: { operations } },
  ...more,
});
const service = (operations, more = {}) => serveMocks(mockOf(operations, more));

describe('an answer', () => {
  test.for([V11, V12])('has the version of its request: %s', async (version) => {
    const { url } = await service({ Add: '<Sum>{{add args.a args.b}}</Sum>' });
    const answer = await send(url, '<c:Add xmlns:c="urn:c"><c:a>2</c:a><b>3</b></c:Add>', version);
    expect([answer.status, answer.servedBy, bodyOf(answer)]).toEqual([200, 'mock', '<Sum>5</Sum>']);
    expect(answer.headers['content-type']).toBe(TYPES[version]);
    expect(answer.text).toContain(`<soap:Envelope xmlns:soap="${version}"`);
  });

  test('escapes values, also in a template that starts with no tag, and in the header', async () => {
    const { url } = await service({
      Echo: { template: '{{args.a}}', header: '<H>{{args.a}}</H>' },
    });
    const answer = await send(url, '<Echo><a><![CDATA[<b> & é]]></a></Echo>');
    expect(bodyOf(answer)).toBe('&lt;b&gt; &amp; é');
    expect(answer.text).toContain('<soap:Header><H>&lt;b&gt; &amp; é</H></soap:Header><soap:Body>');
  });

  test('is not wrapped again if it is an envelope', async () => {
    const whole = envelope('<Pong/>', V12);
    const { url } = await service({ Ping: `<?xml version="1.0" encoding="utf-16"?>\n${whole}` });
    const answer = await send(url, '<Ping/>');
    expect(answer.text).toBe(`<?xml version="1.0" encoding="utf-8"?>\n${whole}`);
    expect(answer.headers['content-type']).toBe(TYPES[V12]);
  });

  test('comes from a file in any encoding', async () => {
    const bytes = Buffer.from('\ufeff<?xml version="1.0" encoding="utf-16"?><A>é</A>', 'utf16le');
    const file = join(folderWith({ 'a.xml': bytes }), 'a.xml');
    expect(await ask((await service({ Get: { file } })).url, '<Get/>')).toBe('<A>é</A>');
  });

  test('is made of data', async () => {
    const R = { _attributes: { xmlns: 'urn:r' }, n: [1, '{{args.n}}'], none: null, t: 'a<b' };
    const { url } = await service({ Get: { json: { R } } });
    expect(await ask(url, '<Get><n>9007199254740993</n></Get>')).toBe(
      '<R xmlns="urn:r"><n>1</n><n>9007199254740993</n><none xsi:nil="true"/><t>a&lt;b</t></R>',
    );
  });

  test("has a script's status and headers beside those of the response", async () => {
    const script = `res.status = 201; res.setHeader('X-Own', 'a');
      res.body = '<N>' + req.context.args.n + '</N>';`;
    const response = { headers: { 'X-All': 'b' }, soap: { operations: { Get: { script } } } };
    const answer = await send((await service({}, { response })).url, '<Get><n>007</n></Get>');
    expect([answer.status, answer.servedBy, bodyOf(answer)]).toEqual([201, 'mock', '<N>007</N>']);
    expect(answer.headers).toMatchObject({
      'x-own': 'a',
      'x-all': 'b',
      'content-type': TYPES[V11],
    });
  });

  test('is an empty 202 for an entry with no content', async () => {
    const answer = await send((await service({ Notify: {} })).url, '<Notify/>');
    expect([answer.status, answer.text]).toEqual([202, '']);
  });
});

test('args are plain data', async () => {
  let args: unknown;
  const handler = (req) => {
    args = req.context.args;
  };
  const { url } = await service({ Put: { handler } });
  const nil = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"';
  await send(url, `<Put xmlns:p="urn:p"><p:o><l> 1 </l><l>02</l></p:o><n ${nil}/><e k="v"/></Put>`);
  expect(args).toEqual({ o: { l: ['1', '02'] }, n: null, e: '' });
});

describe('an operation is found', () => {
  const operations = {
    One: { action: 'urn:one', template: '<One/>' },
    Two: { action: 'urn:shared', template: '<Two/>' },
    Three: [
      { action: 'urn:shared', template: '<Three/>' },
      { action: 'urn:three', template: '<Other/>' },
    ],
  };

  test.for([
    ['by the header', '<Two/>', { SOAPAction: '"urn:one"' }, '<One/>'],
    ['by the type', '', { 'Content-Type': 'application/soap+xml; action="urn:one"' }, '<One/>'],
    ['by the element', '<One/>', { SOAPAction: '""' }, '<One/>'],
    ['by the element, if the action is unknown', '<One/>', { SOAPAction: 'x' }, '<One/>'],
    ['by the element with "Request"', '<TwoRequest/>', {}, '<Two/>'],
    [
      'by the element, if the action is shared',
      '<Three/>',
      { SOAPAction: 'urn:shared' },
      '<Three/>',
    ],
    ['with the entry of its action', '<Three/>', { SOAPAction: 'urn:three' }, '<Other/>'],
  ])('%s', async ([, body, headers, expected]) => {
    expect(await ask((await service(operations)).url, body, V11, headers)).toBe(expected);
  });
});

test('the first entry whose filters hold answers, and a miss says why', async () => {
  const { url } = await service({
    Get: [
      { xpath: { '//n': 1 }, template: '<Xpath/>' },
      { args: { n: { gt: 10 } }, template: '<Args/>' },
      { when: 'args.n == 3', template: '<When/>' },
    ],
  });
  const answers = await Promise.all([1, 11, 3, 4].map((n) => ask(url, `<Get><n>${n}</n></Get>`)));
  expect(answers.slice(0, 3)).toEqual(['<Xpath/>', '<Args/>', '<When/>']);
  expect(answers[3]).toMatch(/Get has no answer.*entry 1 wants XPath.*entry 2 wants argument n/);
});

describe('a fault', () => {
  const fault = {
    code: 'Client.Bad.Zero',
    message: 'b is {{args.b}}',
    detail: '<c>{{args.b}}</c>',
  };
  const request = '<Do><b>&lt;0</b></Do>';

  test('has the form of SOAP 1.1', async () => {
    const answer = await send((await service({ Do: { fault } })).url, request);
    expect([answer.status, answer.servedBy]).toEqual([500, 'mock']);
    expect(bodyOf(answer)).toBe(
      '<soap:Fault><faultcode>soap:Client.Bad.Zero</faultcode><faultstring>b is &lt;0</faultstring>' +
        '<detail><c>&lt;0</c></detail></soap:Fault>',
    );
  });

  test('has the form of SOAP 1.2', async () => {
    const answer = await send((await service({ Do: { fault } })).url, request, V12);
    expect(answer.status).toBe(400);
    expect(bodyOf(answer).replaceAll(/(?<=<\/?)soap:/g, '')).toBe(
      '<Fault><Code><Value>soap:Sender</Value><Subcode><Value>Bad</Value><Subcode><Value>Zero' +
        '</Value></Subcode></Subcode></Code><Reason><Text xml:lang="en">b is &lt;0</Text></Reason>' +
        '<Detail><c>&lt;0</c></Detail></Fault>',
    );
  });

  test.for([
    ['Down', V11, 500, '>soap:Server<'],
    ['Down', V12, 500, '>soap:Receiver<'],
    [{ code: 'env:Sender', status: 200 }, V11, 200, '>soap:Client<'],
    [{ code: 'w:Denied', namespace: 'urn:w' }, V11, 500, '<faultcode xmlns:w="urn:w">w:Denied<'],
    [{ code: 'w:Denied', namespace: 'urn:w' }, V12, 500, 'Value xmlns:w="urn:w">w:Denied<'],
    [{ actor: 'urn:a' }, V12, 500, '<soap:Role>urn:a<'],
  ])('takes %j in %s', async ([given, version, status, part]) => {
    const answer = await send((await service({ Do: { fault: given } })).url, request, version);
    expect([answer.status, answer.text]).toEqual([status, expect.stringContaining(part)]);
  });

  test('that is written out as content has the status of a fault', async () => {
    const { url } = await service({ Do: '<soap:Fault><faultcode>x</faultcode></soap:Fault>' });
    expect((await send(url, request)).status).toBe(500);
  });

  test.for([
    ['', 'Client', 'The request is empty'],
    ['{"a": 1}', 'Client', 'not well-formed XML'],
    [envelope('\n<Ping>'), 'Client', 'is due (line 2)'],
    [envelope('<Ping>a & b</Ping>'), 'Client', 'must be written as'],
    [`<!DOCTYPE e>${envelope('<Ping/>')}`, 'Client', 'no DOCTYPE'],
    ['<Ping/>', 'Client', 'Put that in a SOAP Envelope'],
    [`<Envelope xmlns="${V11}"/>`, 'Client', 'has no Body'],
    [envelope('<Pnig/>'), 'Client', 'The mocked operations are: Ping, Add.'],
    [envelope('<Ping/>', 'urn:other'), 'VersionMismatch', 'has the namespace urn:other'],
  ])('answers the request %j', async ([text, code, words]) => {
    const { url, notes } = await service({ Ping: '<Pong/>', Add: '<Sum/>' });
    const answer = await post(`${url}/ws`, text, { 'Content-Type': 'text/xml' });
    expect([answer.status, answer.servedBy]).toEqual([500, 'error']);
    expect(answer.text).toContain(`<faultcode>soap:${code}</faultcode>`);
    expect(answer.text).toContain(words);
    await expect.poll(() => notes().join()).toContain(words);
  });

  test('takes its version from the content type if the XML is malformed', async () => {
    const answer = await send((await service({ Ping: '<Pong/>' })).url, '<', V12);
    expect([answer.status, answer.headers['content-type']]).toEqual([400, TYPES[V12]]);
  });

  test.for([
    [{ script: 'throw new Error("boom")' }, 'boom'],
    [{ template: '<A>{{{args.a}}}</A>' }, 'the content is not well-formed XML'],
    [{ template: '<A/>', header: '{{{args.a}}}' }, 'the header is not well-formed XML'],
    [{ file: 'no-such-file.xml' }, 'does not exist'],
  ])('tells that %j failed, and the state is as before', async ([entry, words]) => {
    const { url, notes } = await service(
      {
        Fail: { ...entry, state: { increment: 'n' } },
        Count: "<N>{{counter 'n'}}</N>",
      },
      { state: { increment: 'n' } },
    );
    const answer = await send(url, '<Fail><a>&lt;</a></Fail>');
    expect([answer.status, answer.servedBy]).toEqual([500, 'error']);
    expect(answer.text).toMatch(/soap:Server<.*The mock ws failed/);
    await expect.poll(() => notes().join()).toContain(words);
    expect(await ask(url, '<Count/>')).toBe('<N>1</N>');
  });
});

describe('with the rest of a mock', () => {
  const limited = {
    Take: [
      { when: "counter('n') < 5", state: { increment: 'n' }, template: "<N>{{counter 'n'}}</N>" },
      { fault: 'Sold out' },
    ],
  };

  test('an entry is chosen and changes the state in one step, in each scope', async () => {
    const { url } = await service(limited);
    const answers = await Promise.all(Array.from({ length: 20 }, () => ask(url, '<Take/>')));
    const taken = answers.filter((one) => one.startsWith('<N>')).sort();
    expect(taken).toEqual([1, 2, 3, 4, 5].map((n) => `<N>${n}</N>`));
    expect(await ask(url, '<Take/>', V11, { 'X-Mockover-Scope': 'other' })).toBe('<N>1</N>');
  });

  test('calls are verified, and a client may leave during a delay', async () => {
    const proxy = await start({ mappings: [{ from: 'http://localhost:0' }] });
    onTestFinished(() => proxy.close());
    const mock = proxy.mock(mockOf({ ...limited, Slow: { delay: '1h', template: '<Late/>' } }));
    await send(proxy.url, '<Take/>');
    mock.verify({ exactly: 1 });
    const request = begin(`${proxy.url}/ws`, { method: 'POST' }).end(envelope('<Slow/>'));
    await expect.poll(() => mock.verify({ exactly: 2 }) ?? true).toBeTruthy();
    request.destroy();
    await proxy.close();
  });

  test('a delayed answer is finished through a reload', async () => {
    const configWith = (template) =>
      JSON.stringify({
        mappings: [
          {
            from: 'http://localhost:0',
            mocks: [
              mockOf({
                Get: { template, delay: '300ms', state: { increment: 'n' } },
                Count: "{{counter 'n'}}",
              }),
            ],
          },
        ],
      });
    const file = join(folderWith({ 'mockover.json': configWith('<Old/>') }), 'mockover.json');
    const { app, url } = await run(file);
    const started = performance.now();
    const pending = ask(url, '<Get/>');
    await expect.poll(() => ask(url, '<Count/>')).toBe('1');
    writeFileSync(file, configWith('<New/>'));
    await app.reload();
    expect(await pending).toBe('<Old/>');
    expect(performance.now() - started).toBeGreaterThan(290);
    expect(await ask(url, '<Get/>')).toBe('<New/>');
  });

  test("operations that the mock's own filter leaves out go upstream", async () => {
    const real = await upstream();
    const mock = mockOf({ Ping: '<Pong/>' }, { body: { xpath: '//Ping' } });
    const { url } = await serve({ to: real.url, mocks: [mock] });
    expect(await ask(url, '<Ping/>')).toBe('<Pong/>');
    expect((await send(url, '<Other/>')).text).toBe('real');
  });

  test('a call is reported as one exchange', async () => {
    const { url, events } = await service(limited);
    const answer = await send(url, '<Take/>');
    await expect.poll(() => events.exchanges.length).toBe(1);
    expect(events.exchanges[0]).toMatchObject({ mockId: 'ws', code: 200, servedBy: 'mock' });
    expect(events.exchanges[0].sentHeaders).toContain(String(answer.bytes.length));
  });

  test('a plain GET is told to POST', async () => {
    const answer = await call(`${(await service(limited)).url}/ws`);
    expect([answer.status, answer.headers.allow]).toEqual([405, 'POST']);
    expect(answer.json().message).toContain('POST an envelope');
  });
});
