import { resolve } from 'node:path';

/** Node's own modules that a plain start never calls, and that take milliseconds each to load. */
const HEAVY = /^node:(child_process|crypto|http2|https|tls|v8|zlib)$/;

/** Other packages may copy a module's exports in a way that the stand-in does not survive. */
const isKnown = (importer) =>
  importer.startsWith(resolve('src')) || /node_modules.commander/.test(importer);

/** An esbuild plugin that loads each of them at the first use of one of its exports. */
export const lazyBuiltins = {
  name: 'lazy-builtins',
  setup(bundler) {
    bundler.onResolve({ filter: HEAVY }, ({ path, importer }) =>
      isKnown(importer) ? { path: HEAVY.exec(path)[1], namespace: 'lazy' } : undefined,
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
