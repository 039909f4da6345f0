import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { indentJson, piecesOf, valuesAt } from '../../src/dashboard/text/json.js';
import { maskedUrl } from '../../src/dashboard/text/secrets.js';
import { indentXml } from '../../src/dashboard/text/xml.js';
import { asListEntry } from '../../src/dashboard/text/yaml.js';

test('any JSON is laid out as usual, and colouring loses nothing', () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 6 }), (value) => {
      const text = indentJson(JSON.stringify(value));
      expect(text).toBe(JSON.stringify(value, null, 2));
      expect(
        piecesOf(text)
          .map((piece) => piece.text)
          .join(''),
      ).toBe(text);
    }),
  );
});

test('numbers keep their spelling, even in JSON that is cut off', () => {
  expect(indentJson('[1.0,1E3,-0,"cut, he')).toBe('[\n  1.0,\n  1E3,\n  -0,\n  "cut, he');
  const state = '{"data":[{"key":"value","value":{"value":1.0}},{"value":[2,3],"expires":""}]}';
  expect(valuesAt(state, 3, 'value')).toEqual(['{"value":1.0}', '[2,3]']);
});

test('XML is indented around its text', () => {
  expect(indentXml('<a><b x="1"> t </b><c/><d></d><e><![CDATA[<f>]]></e></a>')).toBe(
    '<a>\n  <b x="1"> t </b>\n  <c/>\n  <d></d>\n  <e><![CDATA[<f>]]></e>\n</a>',
  );
});

test('a mock means the same as an entry of a list', () => {
  const mock = { path: '/', response: { raw: '  indented\n\nlines\n\n' } };
  expect(parse(asListEntry(stringify(mock)))).toEqual([mock]);
});

test('only the secrets of a URL are masked', () => {
  expect(maskedUrl('http://me:pw@localhost/?author=a&access_token=b&sig=c')).toBe(
    'http://••••••@localhost/?author=a&access_token=••••••&sig=••••••',
  );
});
