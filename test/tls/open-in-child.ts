// Opens the CA in the folder given, and prints it. Given a number too, it dies just before making
// that many changes to the disk.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { openAuthority } from '../../src/tls/authority.js';

const [folder = '', fatalChange] = process.argv.slice(2);
let changes = 0;

for (const name of ['writeFileSync', 'renameSync', 'rmSync'] as const) {
  const original = fs[name];
  Reflect.set(fs, name, (...args: unknown[]) => {
    if (++changes === Number(fatalChange)) process.exit(9);
    return Reflect.apply(original, fs, args);
  });
}
syncBuiltinESMExports();

openAuthority(folder).then(({ cert, created }) => console.log(JSON.stringify({ cert, created })));
