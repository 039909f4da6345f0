// Builds the dashboard into one flat folder, which the admin port serves.
import { copyFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

/** Gives the files that went in, for their licences. */
export async function buildDashboard() {
  rmSync('dist/dashboard', { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: [
      { in: 'src/dashboard/main.tsx', out: 'dashboard' },
      { in: 'src/dashboard/styles/all.css', out: 'dashboard' },
    ],
    outdir: 'dist/dashboard',
    bundle: true,
    format: 'esm',
    platform: 'browser',
    target: ['chrome123', 'firefox124', 'safari17.5'],
    minify: true,
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
  });
  for (const name of ['index.html', 'icon.svg'])
    copyFileSync(`src/dashboard/${name}`, `dist/dashboard/${name}`);
  return Object.keys(metafile.inputs);
}
