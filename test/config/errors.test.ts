import { describe, expect, test } from 'vitest';
import {
  errorOfMock,
  errorsIn,
  errorsOfMapping,
  prepareFiles,
  warningsIn,
} from '../support/config.js';

const withMock = (lines) =>
  `mappings:\n  - from: http://localhost:1\n    mocks:\n      - ${lines.join('\n        ')}\n`;

test('an error shows its place, its remedy and the lines around it', async () => {
  const error = await prepareFiles(withMock(['path: /a', 'response:', '  dealy: 2s'])).catch(
    (thrown) => thrown,
  );
  expect(error.message.replace(/^\S*mockover.yaml/, 'mockover.yaml')).toBe(
    [
      'mockover.yaml:6:11  unknown key "dealy" in a response. Did you mean "delay"?',
      '',
      '  5 |         response:',
      '  6 |           dealy: 2s',
      '    |           ^',
    ].join('\n'),
  );
});

test('all errors come in one run, from every stage and file', async () => {
  const errors = await errorsIn({
    'mockover.yaml': [
      'sede: 1',
      'mappings:',
      '  - from: http://localhost:1',
      '    mode: strikt',
      '    include: more.yaml',
      '    mocks:',
      '      - {path: "/a/{id:itn}", response: {code: 99}}',
      '      - {path: /b, response: {fake: {type: emial}}}',
      '      - {path: /c, response: {raw: "${MOCKOVER_UNSET}", delay: "${MOCKOVER_UNSET}"}}',
    ].join('\n'),
    'more.yaml': '- {method: GTE, path: /d, response: {patch: {a: 1}}}',
  });
  expect(errors).toEqual([
    'mockover.yaml:1:1 unknown key "sede" in the config. Did you mean "seed"?',
    'mockover.yaml:4:11 "mode" must be strict or fallback, not "strikt". Did you mean "strict"?',
    'mockover.yaml:7:16 in the path "/a/{id:itn}", "itn" is no parameter type. Did you mean "int"?',
    'mockover.yaml:7:48 "code" must be a status code from 200 to 599, not 99.',
    expect.stringMatching(/^mockover.yaml:8:44 .*"emial".*Did you mean "email"\?/),
    expect.stringMatching(/^mockover.yaml:9:64 the environment variable MOCKOVER_UNSET is not set/),
    'more.yaml:1:12 "method" must be an HTTP method such as GET, not "GTE". Did you mean "GET"?',
    expect.stringMatching(/^more.yaml:1:38 there is no upstream to forward to/),
  ]);
});

test.for([
  ['mappings:\n\t- from: x', '2:1 YAML cannot be indented with tabs'],
  ['seed: 1\nseed: 2', '2:1 this key appears twice'],
  [withMock(['path: /a', 'response:', '  raw: {{x}}']), '6:16 YAML reads an unquoted {{ as a map'],
  [withMock(['path: "/a', 'response: {}']), 'this is not valid YAML'],
  ['- path: /a\n    response:\n      code: 500', '2:5 this line is indented too far'],
  ['- path: /a\n response:\n   code: 500', '2:1 this line is indented unlike those above it'],
  ['- {path: /a/{id}, response: {}}', '1:13 inside { } or [ ], a value that holds a bracket'],
  ['seed:\u00a01\nmocks: []', '1:1 this is not valid YAML: the line is no "key: value"'],
  ['mappings: *none', '1:11 no anchor &none'],
  ['mappings: &a [*a]', 'inside its own anchor'],
  ['', 'the config has no mappings'],
  ['just some words', 'must be a map of keys and values'],
  ['mappings:\n  from: http://localhost:1', '2:3 "mappings" must be a list'],
  ['from: http://localhost:1', 'It belongs in an entry of "mappings"'],
])('the text %j is refused with %j', async ([text, message]) => {
  expect((await errorsIn(text)).join('\n')).toContain(message);
});

test.for([
  ['{"mocks": [{"path": "/a"\n "response": {}}]}', /^a.json:2:2 this is not valid JSON: Comma/],
  ['// mocks\n{\n"mocks": []}', /^a.json:1:1 this is not valid JSON: .* remove any comment/],
])('the JSON %j is refused in the terms of JSON', async ([text, message]) => {
  const files = { 'mockover.yaml': 'mappings: [{from: 1, include: a.json}]', 'a.json': text };
  expect(await errorsIn(files)).toEqual([expect.stringMatching(message)]);
});

test.for([
  ['{code:500}', '1:30 YAML reads this as a key with no value. Put a space after the colon.'],
  ['{raw: Hello, world}', '1:42 YAML reads this as a key with no value. If it is part of the text'],
  ['{template: "{{params.idd}}"}', 'the path has no parameter "idd". Did you mean "id"?'],
  ['{template: "{{pathParam \'ID\'}}"}', 'the path has no parameter "ID". Did you mean "id"?'],
])('the response %s loads, with a warning', async ([response, message]) => {
  const warnings = await warningsIn(`- {path: /a/:id, response:  ${response}}`);
  expect(warnings).toEqual([expect.stringContaining(message)]);
});

test("an empty value, and a name that may be the host's, get no warning", async () => {
  const mock = '- {path: /:id, response: {delay: , template: "{{params.id}} {{params.tenant}}"}}';
  expect(await warningsIn(mock)).toEqual([]);
});

describe('a mock is refused', () => {
  test.for([
    [{ response: {} }, 'has no "path"'],
    [{ path: '/' }, 'has no "response"'],
    [{ path: '/', code: 200 }, 'It belongs under "response"'],
    [{ path: '/', response: { status: 200 } }, 'The status goes in "code"'],
    [{ path: '/', response: { raw: 'a', json: 1 } }, 'has both "raw" and "json"'],
    [{ path: '/', response: { delay: '2 fortnights' } }, 'must be a duration'],
    [{ path: '/', response: { headers: { A: 'b\nc' } } }, 'one line of text'],
    [{ path: '/', response: { headers: { 'A b': 'c' } } }, 'no valid name'],
    [{ path: '/', queries: { a: { regx: 'b' } }, response: {} }, 'Did you mean "regex"?'],
    [{ path: '/', queries: { a: { regex: '(' } }, response: {} }, 'Unterminated group'],
    [{ path: '/', body: { fields: { '$.a[': 1 } }, response: {} }, 'is no JSONPath'],
    [{ path: '/a/*/b', response: {} }, 'whole last segment'],
    [{ path: '/{a}/{a}', response: {} }, 'appears twice'],
    [{ path: 'https://example.com/a', response: {} }, 'Leave out the scheme and the host'],
    [{ path: '/', pick: 'random', responses: [{ weight: 0 }] }, 'every "weight" is 0'],
    [
      { path: '/{id}', response: { forward: { to: 'localhost:2', path: '/{di}' } } },
      'Did you mean "id"?',
    ],
    [{ path: '/', response: { patch: [{ op: 'add', path: '/a' }] } }, '"add" needs a "value"'],
  ])('%j with %j', async ([mock, message]) => {
    expect(await errorOfMock(mock)).toContain(message);
  });

  test('when its id is taken', async () => {
    const mock = { id: 'a', path: '/', response: {} };
    expect(await errorsOfMapping({ mocks: [mock, mock] })).toEqual([
      'config.mappings[0].mocks[1].id the id "a" is also used at config.mappings[0].mocks[0]. Change one.',
    ]);
  });
});

test.for([
  [{ mode: 'fallback' }, 'fallback mode needs an upstream'],
  [{ from: 'http://localhost:1/api' }, 'For a path, use "rewrites"'],
  [{ from: 'http://0.0.0.0:1' }, 'set "listen: 0.0.0.0"'],
  [{ from: 'ftp://localhost' }, '"from" must be a URL'],
  [{ to: 'https://me:hunter2@example.com?x' }, 'not "https://…@example.com?x"'],
  [{ cors: { origins: 'https://example.com/app' } }, '(no path)'],
  [{ include: 'no-such.yaml' }, 'it does not exist'],
])('the mapping %j is refused with %j', async ([mapping, message]) => {
  expect((await errorsOfMapping(mapping)).join('\n')).toContain(message);
});

test('a missing body file, folder or glob match is only a warning', async () => {
  const text = `${withMock(['path: /a', 'response: {file: a.json}'])}    statics: {/: dist}\n    include: mocks/*.yaml`;
  expect(await warningsIn(text)).toEqual([
    expect.stringMatching(/^mockover.yaml:5:26 .*a.json does not exist/),
    expect.stringMatching(/^mockover.yaml:6:18 the folder .*dist does not exist/),
    'mockover.yaml:7:14 no file matches "mocks/*.yaml" yet.',
  ]);
});
