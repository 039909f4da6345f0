// Builds what is evaluated inside the script sandbox: its own code, and one bundle per library.
import { build } from 'esbuild';

/** By the global that each one provides. */
const LIBRARIES = {
  _: 'lodash',
  faker: 'faker',
  moment: 'moment',
  qs: 'qs',
  validator: 'validator',
  xmlbuilder: 'xmlbuilder',
  DOMParser: 'dom-parser',
  select: 'select',
  entities: 'entities',
  YAML: 'yaml',
  mustache: 'mustache',
};

/** Gives the files that went in, for their licences. */
export async function buildSandbox() {
  const libraries = Object.entries(LIBRARIES).map(([name, file]) => [
    name,
    `src/script/guest/libraries/${file}.ts`,
  ]);
  const { metafile } = await build({
    entryPoints: { guest: 'src/script/guest/main.ts', ...Object.fromEntries(libraries) },
    outdir: 'dist/sandbox/bundles',
    bundle: true,
    // Each bundle is one expression that gives its exports, and leaves no global behind.
    format: 'iife',
    globalName: 'exported',
    banner: { js: '(() => {' },
    footer: { js: 'return exported;\n})()' },
    platform: 'browser',
    target: 'es2023',
    minify: true,
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}
