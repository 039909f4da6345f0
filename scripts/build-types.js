// Writes dist/types: the declarations that the library's exports lead to, and no others.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const IMPORT = /(?:from |import\()['"](\.[^'"]+)\.js['"]/g;

const all = mkdtempSync(join(tmpdir(), 'mockover-types-'));
try {
  const tsc = ['node_modules/typescript/bin/tsc', '--outDir', all];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });
  rmSync('dist/types', { recursive: true, force: true });
  const needed = new Set(['index.d.ts']);
  for (const file of needed) {
    cpSync(join(all, file), join('dist/types', file));
    for (const [, path] of readFileSync(join(all, file), 'utf8').matchAll(IMPORT))
      needed.add(join(dirname(file), `${path}.d.ts`));
  }
} finally {
  rmSync(all, { recursive: true });
}
