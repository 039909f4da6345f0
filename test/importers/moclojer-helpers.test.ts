import { expect, test } from 'vitest';
import { answerOf, render } from '../template/support.js';

test.each([
  ["{{capitalize 'éA b'}} {{titleCase 'éA b'}}", 'Éa b Éa B'],
  ["{{abbreviate '😀😀😀' 2 '…'}} {{abbreviate 'ab' 2}}", '😀… ab'],
  ["a{{center 'b' 4}}c{{center 'de' 1}}", 'a  b cde'],
  ["{{removeChars 'a]-b' ']-'}}", 'ab'],
  ["{{pluralize '1' 'a' 'b'}}{{pluralize (array) 'a' 'b'}}", 'ab'],
  ["{{substr (hash '') 0 8}} {{substr (hash '' 'SHA-1') 0 8}}", 'e3b0c442 da39a3ee'],
  ["{{formatNumber '1234.5' locale='de' decimals=2}} {{formatNumber 'x'}}", '1.234,50 '],
  ["{{coalesce undefined null false 1}} {{choose 0 'a' 'b'}}{{choose 0 'a'}}", 'false b'],
  ["{{equals '1.0' 1}} {{equals undefined ''}} {{equals undefined 0}}", 'true true false'],
  ["{{isSet 0}} {{isSet ''}} {{isSet 'false'}} {{isSet null}}", 'true false false false'],
  ["{{firstValue 'a,b'}} {{firstValue (array 1 2)}} {{at 'abc' -1}}", 'a,b 1 c'],
  ['{{entries (object a=1)}} {{numbers 3 0 -1}} {{numbers 3 0}}', '[["a",1]] [3,2,1] []'],
  ['{{len (numbers 0 1000000000)}} {{numbers 0 5 0}}', '1000 []'],
])('%s gives %s', async (template, text) => {
  expect(await render(template, { type: 'text/plain' })).toBe(text);
});

test('an unknown digest is a config error', async () => {
  await expect(answerOf("{{hash 'a' 'crc'}}")).rejects.toThrow('"crc" is no algorithm');
});
