import { expect, test } from 'vitest';
import { serveMocks } from '../support/servers.js';
import { answerOf, render } from './support.js';

test.for([
  [String.raw`{{regexCapture path '/cups/(\d+)/(\w+)'}}`, '7'],
  [String.raw`{{regexCapture path '\d+/l'}}`, '7/l'],
  ["{{regexCapture path 'bowls'}}", ''],
  ["{{regexCapture path 'bowls' 'none'}}", 'none'],
  ["{{regexCapture path 'lid(s)?' 'none'}}", ''],
  ["{{regexCapture (header 'absent') '.+' 'none'}}", 'none'],
  ["{{regexCapture 1234 '2(.)'}}", '3'],
])('%s gives "%s"', async ([template, expected]) => {
  expect(await render(template, { url: '/cups/7/lid' })).toBe(expected);
});

test.for([
  ["{{regexCapture path (queryParam 'p')}}", /must be written out/],
  ["{{regexCapture path '('}}", /regular expression/i],
])('%s is a config error', async ([template, message]) => {
  await expect(serveMocks({ path: '/', response: { template } })).rejects.toThrow(message);
});

test('a pattern that backtracks without end is stopped', async () => {
  const url = `/${'a'.repeat(60)}!`;
  const { status, text } = await answerOf("{{regexCapture path '(a+)+$'}}", { url });
  expect([status, text]).toEqual([500, expect.stringContaining('was stopped')]);
});
