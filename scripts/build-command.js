import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

/** Node's own modules that a plain start never calls, and that take milliseconds each to load. */
const HEAVY = /^node:(crypto|http2|https|tls|v8|zlib)$/;

/** Loads each of them at the first use of one of its exports. */
const lazyBuiltins = {
  name: 'lazy-builtins',
  setup(bundler) {
    // Only for our own code: a package may copy the exports in some other way.
    bundler.onResolve({ filter: HEAVY }, ({ path, importer }) =>
      importer.startsWith(resolve('src'))
        ? { path: HEAVY.exec(path)[1], namespace: 'lazy' }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      // An import copies the keys of the exports, and keeps their prototype.
      contents: `let real;
        module.exports = Object.create(new Proxy({}, {
          get: (_, key) => (key === '__esModule' ? undefined : (real ??= require('node:${path}'))[key]),
        }));`,
    }));
  },
};

/**
 * The command as one function in one file, which `src/cli/launch.ts` compiles with V8's code cache.
 * What is behind an `import()` still runs only when it is asked for.
 */
export async function buildCommand(shared) {
  const { metafile } = await build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/command.cjs',
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 500,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'importMetaUrl' },
    banner: { js: '(function (require, importMetaUrl) { "use strict"; const module = {};' },
    footer: { js: 'return module.exports; })' },
    plugins: [lazyBuiltins],
  });
  const hash = createHash('sha256').update(readFileSync('dist/command.cjs')).digest('hex');
  await build({
    ...shared,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/launch.js',
    format: 'esm',
    define: { BUNDLE_HASH: JSON.stringify(hash.slice(0, 16)) },
  });
  return Object.keys(metafile.inputs).filter((path) => !path.startsWith('lazy:'));
}
