// The command is two files, each one function that `src/cli/launch.ts` compiles with V8's code
// cache: `core` has what every start runs, and `rest` all that is behind an `import()`. The cache
// is read whole, and so a plain start would otherwise pay for every importer and protocol.
import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { lazyBuiltins } from './lazy-builtins.js';

const MAIN = 'src/cli/main.ts';
const ALWAYS_RUN = [MAIN, 'src/app/watch.ts'];

/** Has esbuild cut the command into chunks, each of which exports only what others use. */
async function split(shared) {
  const { metafile, outputFiles } = await build({
    ...shared,
    entryPoints: [MAIN],
    outdir: 'chunks',
    format: 'esm',
    splitting: true,
    write: false,
    plugins: [lazyBuiltins],
  });
  const nameOf = (path) => `./${basename(path)}`;
  const texts = new Map(outputFiles.map(({ path, text }) => [nameOf(path), text]));
  const chunks = Object.entries(metafile.outputs).map(([path, output]) => {
    const imports = output.imports.filter(({ kind }) => kind === 'import-statement');
    const needs = imports.filter((one) => !one.external).map((one) => nameOf(one.path));
    const packages = imports.filter((one) => one.external && !isBuiltin(one.path));
    const name = nameOf(path);
    return [name, { ...output, name, needs, packages, text: texts.get(name) }];
  });
  const inputs = Object.keys(metafile.inputs).filter((path) => !path.startsWith('lazy:'));
  return { chunks: new Map(chunks), inputs };
}

/** Joins chunks into one function. `textOf` may put something else in a chunk's place. */
async function join(shared, contents, textOf) {
  const plugin = {
    name: 'chunks',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path }) =>
        path.startsWith('./') ? { path, namespace: 'chunk' } : { path, external: true },
      );
      bundler.onLoad({ filter: /./ }, ({ path }) => ({ contents: textOf(path) }));
    },
  };
  const { outputFiles } = await build({
    ...shared,
    stdin: { contents },
    format: 'cjs',
    write: false,
    minifyWhitespace: true,
    lineLimit: 500,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'importMetaUrl' },
    banner: {
      js: '(function (require, importMetaUrl, loadPart, importPackage) { "use strict"; const module = {};',
    },
    footer: { js: 'return module.exports; })' },
    plugins: [plugin],
  });
  const [{ contents: bytes }] = outputFiles;
  if (!isAscii(bytes)) throw new Error('The command is read as ASCII. Escape other characters.');
  return bytes;
}

/** Some chunks, and all that run when they do. */
function withNeeds(chunks, first) {
  const all = new Set(first);
  for (const { needs } of all) for (const name of needs) all.add(chunks.get(name));
  return [...all];
}

const packagesOf = (some) => [
  ...new Set(some.flatMap((one) => one.packages.map(({ path }) => path))),
];

/** A script from the code cache has no `import()` of its own, and so asks the launcher. */
const withLoaders = ({ text }, chunks, lazy) =>
  text.replace(/\bimport\("([^"]+)"\)/g, (whole, wanted) => {
    if (!chunks.has(wanted)) return isBuiltin(wanted) ? whole : `importPackage("${wanted}")`;
    const at = lazy.indexOf(chunks.get(wanted));
    return at < 0 ? whole : `loadPart('rest').load[${at}]()`;
  });

/** Each export of a core chunk, with a name that is its alone. */
const sharedNames = (chunk, core) =>
  chunk.exports.map((name, at) => ({ name, own: `shared_${core.indexOf(chunk)}_${at}` }));

function joinCore(shared, chunks, core, lazy) {
  const imports = core.map((chunk) => {
    const names = sharedNames(chunk, core).map(({ name, own }) => `${name} as ${own}`);
    return `import {${names}} from '${chunk.name}';`;
  });
  const all = core.flatMap((chunk) => sharedNames(chunk, core).map(({ own }) => own));
  const main = core.find(({ entryPoint }) => entryPoint === MAIN);
  const entry = `export { main } from '${main.name}'; ${imports.join('')}
    let table; export const shared = () => (table ??= {${all}});`;
  return join(shared, entry, (name) => withLoaders(chunks.get(name), chunks, lazy));
}

function joinRest(shared, chunks, core, lazy) {
  // Its packages come first, since the chunk's imports of them have become calls of `require`.
  const loaderOf = (chunk) => {
    const packages = JSON.stringify(packagesOf(withNeeds(chunks, [chunk])));
    return `() => Promise.all(${packages}.map(importPackage)).then(() => import('${chunk.name}'))`;
  };
  const entry = `export const load = [${lazy.map(loaderOf)}];`;
  return join(shared, entry, (name) => {
    const chunk = chunks.get(name);
    if (!core.includes(chunk)) return withLoaders(chunk, chunks, lazy);
    const names = sharedNames(chunk, core);
    return `const {${names.map(({ own }) => own)}} = loadPart('core').shared();
      export {${names.map((one) => `${one.own} as ${one.name}`)}};`;
  });
}

/** Gives the files that went in. */
export async function buildCommand(shared) {
  const { chunks, inputs } = await split(shared);
  const alwaysRun = [...chunks.values()].filter((one) => ALWAYS_RUN.includes(one.entryPoint));
  const core = withNeeds(chunks, alwaysRun);
  const [early] = packagesOf(core);
  if (early) throw new Error(`Every start would load ${early}. Bundle it, or use import().`);
  const lazy = [...chunks.values()].filter((chunk) => chunk.entryPoint && !core.includes(chunk));
  const hash = createHash('sha256');
  for (const [name, joinPart] of Object.entries({ core: joinCore, rest: joinRest })) {
    const bytes = await joinPart(shared, chunks, core, lazy);
    writeFileSync(`dist/command-${name}.cjs`, bytes);
    hash.update(bytes);
  }
  await build({
    ...shared,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/launch.cjs',
    format: 'cjs',
    define: { BUNDLE_HASH: JSON.stringify(hash.digest('hex').slice(0, 16)) },
  });
  return inputs;
}
