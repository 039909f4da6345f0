import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { prepare } from '../../src/app/prepare.js';
import { call, post } from '../support/client.js';
import { errorOfMock, errorsIn, prepareFiles } from '../support/config.js';
import { folderWith, run, serveMocks } from '../support/servers.js';

const definitions = (inner) => `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"
  xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:t="urn:t">
${inner}
</definitions>`;
const schema = (inner = '') => `<schema xmlns="http://www.w3.org/2001/XMLSchema">${inner}</schema>`;

const PORT_TYPE = `<message name="In"><part name="p" element="t:Numbers"/></message>
<portType name="P">
  <operation name="Add"><input message="t:In"/></operation><operation name="Clear"/>
</portType>`;
const SERVICE = `<binding name="B" type="t:P">
  <operation name="Add"><s:operation soapAction="urn:add"/></operation>
</binding>
<service name="S"><port name="P"><s:address location="https://example.com/real"/></port></service>`;
const WSDL = definitions(PORT_TYPE + SERVICE);

/** `soap` starts on line 7, in column 13. */
const configWith = (soap) => `mappings:
  - from: http://localhost:0
    mocks:
      - path: /ws
        response:
          soap:
${soap.replace(/^/gm, ' '.repeat(12))}`;
const FROM_FILE = configWith('wsdl-file: api/a.wsdl\noperations: {Add: <Sum/>}');

const service = (soap) => serveMocks({ path: '/ws', response: { soap } });
const send = (url, body, headers = {}) =>
  post(
    `${url}/ws`,
    `<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>${body}</Body></Envelope>`,
    headers,
  );
const locationsIn = ({ text }) => [...text.matchAll(/ocation="(.*?)"/g)].map(([, url]) => url);

describe('a WSDL', () => {
  test('is served with the address that the client called', async () => {
    const { url, port } = await service({ wsdl: WSDL });
    const answer = await call(`${url}/ws?WSDL`);
    expect(answer.headers['content-type']).toBe('text/xml; charset=utf-8');
    expect(locationsIn(answer)).toEqual([`${url}/ws`]);
    const other = `http://127.0.0.1:${port}/ws`;
    expect(locationsIn(await call(`${other}?v=2&wsdl`))).toEqual([`${other}?v=2`]);
    expect((await call(`${url}/ws`)).json().message).toContain('GET /ws?wsdl');
  });

  test('that is not configured is a 404', async () => {
    const answer = await call(`${(await service({ operations: { A: '<B/>' } })).url}/ws?wsdl`);
    expect([answer.status, answer.json().message]).toEqual([
      404,
      expect.stringMatching(/wsdl-file/),
    ]);
  });

  test('gives the actions and input elements of its operations', async () => {
    const { url } = await service({ wsdl: WSDL, operations: { Add: '<Sum/>' } });
    expect((await send(url, '<Numbers/>')).text).toContain('<Sum/>');
    expect((await send(url, '<X/>', { SOAPAction: 'urn:add' })).text).toContain('<Sum/>');
    expect((await send(url, '<Clear/>')).text).toContain('The operation Clear is not mocked');
  });

  test('may be of version 2.0', async () => {
    const wsdl = `<description xmlns="http://www.w3.org/ns/wsdl" xmlns:s="http://www.w3.org/ns/wsdl/soap">
      <interface><operation name="Add"><input element="t:Numbers"/></operation></interface>
      <binding><operation ref="t:Add" s:action="urn:add"/></binding>
      <service><endpoint address="https://example.com"/></service></description>`;
    const { url } = await service({ wsdl, operations: { Add: '<Sum/>' } });
    expect((await send(url, '<Numbers/>')).text).toContain('<Sum/>');
    expect((await send(url, '', { SOAPAction: 'urn:add' })).text).toContain('<Sum/>');
    expect((await call(`${url}/ws?wsdl`)).text).toContain(`address="${url}/ws"`);
  });

  const types = schema('<import schemaLocation="../types/a%20b.xsd"/>');
  const files = {
    'mockover.yaml': FROM_FILE,
    'api/a.wsdl': definitions(`<import location="port.wsdl"/><types>${types}</types>${SERVICE}`),
    'api/port.wsdl': definitions(PORT_TYPE),
    'api/other.xsd': schema(),
    'types/a b.xsd': schema('<include schemaLocation="c.xsd"/>'),
    'types/c.xsd': schema(
      '<include schemaLocation="a b.xsd"/><import schemaLocation="https://example.com/d.xsd"/>',
    ),
  };

  test('has its local imports served, and no other file', async () => {
    const { url } = await run(join(folderWith(files), 'mockover.yaml'));
    const [port, first] = locationsIn(await call(`${url}/ws?wsdl`));
    expect((await call(port)).text).toContain('<portType');
    const [second] = locationsIn(await call(first));
    expect(locationsIn(await call(second))).toEqual([first, 'https://example.com/d.xsd']);
    expect((await send(url, '<Numbers/>')).text).toContain('<Sum/>');
    for (const query of ['xsd=other.xsd', 'wsdl=../mockover.yaml', 'xsd']) {
      expect((await call(`${url}/ws?${query}`)).status).toBe(404);
    }
  });

  test('is read again when an import changes', async () => {
    const folder = folderWith(files);
    const { url } = await run(join(folder, 'mockover.yaml'), { watch: true });
    const changed = async () => {
      writeFileSync(join(folder, 'api/port.wsdl'), definitions(`${PORT_TYPE}<!-- new -->`));
      return (await call(`${url}/ws?wsdl=port.wsdl`)).text;
    };
    await expect.poll(changed, { interval: 400, timeout: 4000 }).toContain('<!-- new -->');
  });

  test('that imports a URL may have operations that cannot be seen', async () => {
    const wsdl = definitions('<import location="https://example.com/port.wsdl"/>');
    await prepareFiles({ 'mockover.yaml': FROM_FILE, 'api/a.wsdl': wsdl });
  });
});

describe('a mistake is shown at its place', () => {
  test.for([
    [definitions('<a>\n  <b></c>\n</a>'), 'a.wsdl:4:6 the WSDL is not well-formed XML: </c> comes'],
    [definitions('<a>x & y</a>'), 'a.wsdl:3:6 the WSDL is not well-formed XML: "&" must be'],
    ['', 'a.wsdl:1:1 the WSDL is not well-formed XML'],
    [`\n${schema()}`, 'a.wsdl:2:1 this is no WSDL: it starts with <schema>.'],
    [definitions('<import location="gone.wsdl"/>'), 'a.wsdl:3:1 cannot read'],
  ])('in the file %j', async ([wsdl, expected]) => {
    const errors = await errorsIn({ 'mockover.yaml': FROM_FILE, 'api/a.wsdl': wsdl });
    expect(errors).toEqual([expect.stringContaining(expected)]);
  });

  test.for([
    ['wsdl: |\n  <a>\n    <b c=1/>\n  </a>', '9:17 the WSDL is not well-formed XML'],
    ['wsdl: a.wsdl', '7:19 "wsdl" takes the text of a WSDL. For a file, use "wsdl-file".'],
    ['wsdl-file: gone.wsdl', '7:24 cannot read'],
    [`wsdl-file: a.wsdl\nwsdl: ${JSON.stringify(WSDL)}`, 'has both "wsdl" and "wsdl-file"'],
    [
      'wsdl-file: a.wsdl\noperations: {add: <A/>}',
      '8:26 the WSDL has no operation "add". Did you mean "Add"?',
    ],
    ['operations: {}', '6:11 "soap" has nothing to answer'],
    ['operations: {A: []}', '7:26 "A" has no answer'],
    ['operations:\n  A: <a><b/>', '8:21 the content is not well-formed XML: <a> is not closed.'],
    ['operations:\n  A: <a/></b>', '8:22 the content is not well-formed XML: </b> closes nothing.'],
    ['operations:\n  A: {raw: <x:a/>}', '8:24 the content is not well-formed XML: a prefix has no'],
    ['operations:\n  A: [{header: <a>}]', '8:28 the header is not well-formed XML'],
    ['operations:\n  A: {fault: {detail: <a>}}', '8:35 the detail is not well-formed XML'],
    ['operations:\n  A: {fault: {code: a b}}', 'must be a fault code'],
    ['operations:\n  A: {fault: {code: w:No}}', '8:33 the prefix "w" stands for nothing'],
    ['operations:\n  A: {fault: No, raw: <a/>}', '8:19 the operation has both content and'],
    ['operations:\n  A: {json: [1]}', '8:25 data must be a map'],
    ['operations:\n  A: {xpath: {"//[": 1}}', '8:27 "//[" is no XPath'],
    ['operations:\n  A: {falt: No}', 'Did you mean "fault"?'],
  ])('in the config %j', async ([soap, expected]) => {
    const errors = await errorsIn({ 'mockover.yaml': configWith(soap), 'a.wsdl': WSDL });
    expect(errors).toEqual([expect.stringContaining(expected)]);
  });

  test('or by its line, where there is no file', async () => {
    const mock = { path: '/', response: { soap: { wsdl: '<a>\n</b>' } } };
    expect(await errorOfMock(mock)).toMatch(/soap\.wsdl .*is due \(line 2\)/);
  });
});

test('the example is valid', async () => {
  await prepare({ source: fileURLToPath(new URL('../../examples/soap.yaml', import.meta.url)) });
});
