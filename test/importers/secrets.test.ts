import { expect, test } from 'vitest';
import { Redaction } from '../../src/importers/traffic/secrets.js';
import { answerOf } from '../../src/recording/take.js';

test.for([
  '{"id":1,"token":"S3"}\n{"id":2,"token":"S3"}\n',
  '\ufeff{"token":"S3"}',
  ')]}\'\n{"passwordHash":"S3"}',
  '{"db":"postgres://app:S3@host/db"}',
  '{"nested":"{\\"password\\":\\"S3\\"}"}',
  '{"tokens":{"access":"S3","scope":"read"},"refreshTokens":["S3"]}',
  '<a:Password>S3</a:Password>',
  'access_token=S3&expires=5',
  'mutation { login(password: "S3") { id } }',
])('%j loses its secret and nothing else', (text) => {
  expect(new Redaction().inBody(text)).toBe(text.replaceAll('S3', 'REDACTED'));
});

test('ordinary data keeps every character', () => {
  const text = `{ "secretary": "Ann", "passwordChangedAt": "2026-01-01", "tokens": [{"symbol": "ETH"}],
    "key": "title", "link": "/i18n?key=title&code=NL", "total_tokens": 1.0, "at": "http://host:80/a@b" }`;
  const redaction = new Redaction();
  expect([redaction.inBody(text), redaction.found.size]).toEqual([text, 0]);
});

test("a login's code goes, and so does a secret in text that is not UTF-8", () => {
  const headers = [
    'Location',
    'http://localhost:1/cb?code=S3&state=1',
    'Link',
    '<http://localhost:1/a?page=2>; rel=next',
  ];
  const bytes = Buffer.from('{"name":"Zoë","token":"S3"}', 'latin1');
  const { response, file } = answerOf(
    { code: 302, headers, bytes, origin: 'http://localhost:1' },
    new Redaction(),
  );
  expect([response.headers, file.bytes.toString('latin1')]).toEqual([
    { Location: '/cb?code=REDACTED&state=1', Link: '</a?page=2>; rel=next' },
    '{"name":"Zoë","token":"REDACTED"}',
  ]);
});
