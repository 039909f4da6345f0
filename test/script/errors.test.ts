import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { call } from '../support/client.js';
import { errorOfMock, errorsIn, warningsIn } from '../support/config.js';
import { folderWith, run } from '../support/servers.js';
import { failureOf, messageIn } from './support.js';

/** The first of the lines is line 6. */
const configWith = (...lines) => `mappings:
  - from: http://localhost:0
    mocks:
      - path: /
        response:
${lines.map((line) => `          ${line}\n`).join('')}`;

async function failureIn(files) {
  const { url } = await run(join(folderWith(files), 'mockover.yaml'));
  return messageIn(await call(url));
}

test.for([
  [['script: | # a = =', '  let a;', '', '  a = = 1;'], '9:17', 'Unexpected token.'],
  [['script: >', '  let a = 1;', '  let a = 2;'], '8:17', "Identifier 'a' has already been"],
  [['script: "let a = ;"'], '6:28', 'Unexpected token.'],
  [['script: |', '  if (req) {', '    res.setBody(1);'], '8:29', 'It ends too soon.'],
  [['script: |', '  }); (function () {'], '7:13', 'Unexpected token.'],
  [['script: import a from "a"'], '6:19', 'A script cannot load modules.'],
  [['script: await import("a")'], '6:25', 'A script cannot load modules.'],
])('the syntax error in %j shows at load', async ([lines, position, reason]) => {
  expect(await errorsIn(configWith(...lines))).toEqual([
    expect.stringContaining(`mockover.yaml:${position} the script is not valid. ${reason}`),
  ]);
});

test('without a file, the line is that of the script', async () => {
  expect(await errorOfMock({ path: '/', response: { script: '\nlet let' } })).toMatch(
    /response\.script line 2: the script is not valid/,
  );
});

test.for([
  [['script: |', '  const a = {};', '', '  a.b.c;'], "9: TypeError: cannot read property 'c'"],
  [['script: |', '  let a;', '  a = missing + 1;'], "8: ReferenceError: 'missing' is not defined"],
  [['script: |', '  if (!req) throw 1;', '  throw "plain";'], '8: plain'],
  [['script: |', '  await 1;', '  throw { code: 7 };'], '8: {"code":7}'],
  [
    ['script: |', '  const f = () => {', '    throw new Error("x");', '  };', '  f();'],
    '8: Error: x',
  ],
  [['script: |', '  let a;', '  _.debounce(1);'], '8: TypeError: Expected a function'],
  [['script: |', '  (async () => {', '    await 1;', '    null.a;', '  })()'], '9: TypeError'],
  [['script: >', '  if (!req) throw 1;', '  let a;', '  missing();'], '9: ReferenceError'],
])('the throw in %j names its line', async ([lines, expected]) => {
  expect(await failureIn({ 'mockover.yaml': configWith(...lines) })).toContain(
    `mockover.yaml:${expected}`,
  );
});

test.for([
  ['require("fs")', 'A script cannot load modules. It has these globals: _, faker'],
  ['await new Promise((done) => setTimeout(done, 1))', 'Give the response a "delay".'],
  ['fetch("/")', 'A script has no network.'],
  ['await new Promise(() => {})', 'awaits a promise that nothing will settle'],
])('%s says what to do', async ([script, remedy]) => {
  expect(await failureOf(script)).toContain(remedy);
});

const FROM_FILE = configWith('script-file: a.js');

test("a script file's errors name its own lines", async () => {
  expect(await errorsIn({ 'mockover.yaml': FROM_FILE, 'a.js': 'let a;\r\nlet 1;' })).toEqual([
    'a.js:2:5 the script is not valid. Unexpected token.',
  ]);
  expect(await failureIn({ 'mockover.yaml': FROM_FILE, 'a.js': '\n\nnull.a' })).toContain(
    'a.js:3: ',
  );
});

test('a missing script file is a warning, and each edit to it is served', async () => {
  expect(await warningsIn(FROM_FILE)).toEqual([expect.stringMatching(/a\.js: it does not exist/)]);
  const folder = folderWith({ 'mockover.yaml': FROM_FILE });
  const { url } = await run(join(folder, 'mockover.yaml'), { watch: true });
  expect(messageIn(await call(url))).toMatch(/^500 .*correct "script-file"/);
  for (const word of ['one', 'two']) {
    writeFileSync(join(folder, 'a.js'), `res.setBody('${word}')`);
    await expect.poll(async () => (await call(url)).text).toBe(word);
  }
});
