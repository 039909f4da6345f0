import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { configJsonSchema } from '../src/config/schema/json-schema.js';
import { openAuthority } from '../src/tls/authority.js';
import { call } from './support/client.js';
import { prepareFiles } from './support/config.js';
import { caFolder, folderWith, freePort, run } from './support/servers.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const fitsSchema = new Ajv({ strict: false }).compile(configJsonSchema());

/** A block is a whole config, a list of mocks, or a part of one response. */
function asConfig(block) {
  const value = parse(block, { merge: true });
  if (value.mappings) return value;
  const mocks = Array.isArray(value) ? value : [{ path: '/', response: value.response ?? value }];
  return { mappings: [{ from: 'http://localhost:3000', to: 'https://api.example.com', mocks }] };
}

const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/```yaml\n(.*?)```/gs)].map(([, text], at) => ({
    page,
    number: at + 1,
    text,
  })),
);

test.for(blocks)('config $number of $page is valid, for editors too', async ({ text }) => {
  const { cert, key } = (await openAuthority(caFolder())).issue(['dev.example.com']);
  const config = asConfig(text);
  const files = { 'dev.example.com.pem': cert, 'dev.example.com-key.pem': key };
  await prepareFiles({ ...files, 'mockover.yaml': stringify(config) });
  expect(fitsSchema(config), JSON.stringify(fitsSchema.errors)).toBe(true);
});

test('the schema for editors catches a misspelt key and a wrong type', () => {
  const withResponse = (response) => asConfig(stringify({ response }));
  expect(
    [{ code: 200, 'x-note': 1 }, { dealy: 1 }, { headers: [] }].map((one) =>
      fitsSchema(withResponse(one)),
    ),
  ).toEqual([true, false, false]);
});

test.for(pages)('the links of %s lead somewhere', (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\s-]/g, '')
      .trim()
      .replaceAll(' ', '-');
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      if (!existsSync(join(ROOT, file))) return true;
      return (
        anchor &&
        !read(file)
          .match(/^#+ .*/gm)
          .map(anchorOf)
          .includes(anchor)
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

describe('the example config', () => {
  test("gives what the README's first screen says", async () => {
    const text = read('config.example.yaml')
      .replaceAll(':3000', ':0')
      .replaceAll(':3001', `:${await freePort()}`)
      .replace('./certs', JSON.stringify(caFolder()))
      .replace('delay: 2s', 'delay: 2ms');
    const { urls } = await run(join(folderWith({ 'example.yaml': text }), 'example.yaml'));
    const [plain, secure, api] = urls;
    const asked = [
      `${plain}/users/1`,
      `${plain}/users/2`,
      `${plain}/me`,
      `${plain}/cart`,
      `${api}/user/2`,
      `${secure}/me`,
    ];
    const answers = await Promise.all(asked.map((url) => call(url)));
    expect(answers.map(({ status, servedBy }) => `${status} ${servedBy}`)).toEqual([
      '200 mock',
      '200 upstream',
      '200 patched',
      '500 mock',
      '404 strict',
      '200 patched',
    ]);
  });
});
