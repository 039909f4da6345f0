// Builds dist/: the library, the command, the script sandbox, the dashboard, and the JSON Schema
// and OpenAPI documents.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { parse } from 'yaml';
import { buildCommand } from './build-command.js';
import { buildDashboard } from './build-dashboard.js';
import { buildSandbox } from './build-sandbox.js';

// Every start needs these, and as one file they load several times faster. The other dependencies
// stay in node_modules, and are imported when a config uses them.
const BUNDLED = [
  '@handlebars/parser',
  'chokidar',
  'commander',
  'fastest-levenshtein',
  'find-my-way',
  'http-proxy',
  'jsep',
  'lossless-json',
  'ms',
  'picocolors',
  'proxy-from-env',
  'yaml',
  'zod',
];

// Bundled CommonJS packages call `require` for Node's own modules.
const REQUIRE = `import { createRequire as __createRequire } from 'node:module';
const require = __createRequire(import.meta.url);`;

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function licencesOf(inputs) {
  // A file that a package leaves out of browser builds is listed with a prefix.
  const used = inputs.filter((path) => !path.startsWith('(disabled):'));
  const folders = used.map((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json')));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
  });
}

// `build-types.js` writes the types.
for (const entry of existsSync('dist') ? readdirSync('dist') : [])
  if (entry !== 'types') rmSync(join('dist', entry), { recursive: true });
const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
};
const { metafile } = await build({
  ...shared,
  entryPoints: {
    index: 'src/index.ts',
    schema: 'src/config/schema/json-schema.ts',
    'sandbox/worker': 'src/script/worker/main.ts',
  },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  banner: { js: REQUIRE },
});

const inputs = [
  ...Object.keys(metafile.inputs),
  ...(await buildCommand(shared)),
  ...(await buildSandbox()),
  ...(await buildDashboard()),
];
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(inputs).join('\n\n---\n\n'));

writeFileSync(
  'dist/openapi.json',
  JSON.stringify(
    parse(readFileSync('docs/admin-api.yaml', 'utf8'), { merge: true, maxAliasCount: -1 }),
  ),
);

const { configJsonSchema } = await import('../dist/schema.js');
writeFileSync('dist/schema.json', `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
rmSync('dist/schema.js');
