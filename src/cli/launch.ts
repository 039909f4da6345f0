import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import * as os from 'node:os';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

/** Set by the build: it changes whenever the bundle does. */
declare const BUNDLE_HASH: string;

/** By then a part has done its first work, and what it needs for that is compiled. */
const SAVE_AFTER = 500;
const MAX_KEPT = 8;

function cacheFolder(): string {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: onWindows } = process.env;
  if (chosen && path.isAbsolute(chosen)) return path.join(chosen, 'mockover');
  if (process.platform === 'win32' && onWindows) return path.join(onWindows, 'mockover', 'cache');
  const home = os.homedir();
  return path.join(home, process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'mockover');
}

/** The cache only saves time, so no failure of it matters. */
function quietly<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

/** V8 runs cached code unchecked, so it must be the user's own, and whole. */
function read(file: string): Buffer | undefined {
  const isOwn = fs.statSync(file).uid === (process.getuid?.() ?? 0);
  const bytes = isOwn ? fs.readFileSync(file) : undefined;
  return bytes && bytes.readUInt32LE(bytes.length - 4) === bytes.length
    ? bytes.subarray(0, -4)
    : undefined;
}

function save(script: Script, file: string): void {
  const folder = path.dirname(file);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const bytes = Buffer.concat([script.createCachedData(), Buffer.alloc(4)]);
  bytes.writeUInt32LE(bytes.length, bytes.length - 4);
  const scratch = `${file}.${process.pid}`;
  fs.writeFileSync(scratch, bytes, { mode: 0o600, flush: true });
  fs.renameSync(scratch, file);

  const ours = fs.readdirSync(folder).filter((name) => name.startsWith('code-'));
  const age = (name: string): number => -fs.statSync(path.join(folder, name)).mtimeMs;
  for (const name of ours.sort((a, b) => age(a) - age(b)).slice(MAX_KEPT))
    fs.rmSync(path.join(folder, name));
}

/** Node 20 has no compile cache of its own, and compiling is half of a start. */
function compile(filename: string, name: string): Script {
  const file = process.env.NODE_DISABLE_COMPILE_CACHE
    ? undefined
    : quietly(() => path.join(cacheFolder(), name));
  const cachedData = file === undefined ? undefined : quietly(() => read(file));
  const script = new Script(fs.readFileSync(filename).toString('latin1'), { filename, cachedData });
  if (file && (!cachedData || script.cachedDataRejected))
    setTimeout(() => quietly(() => save(script, file)), SAVE_AFTER).unref();
  return script;
}

const parts = new Map<string, unknown>();
const packages = new Map<string, unknown>();

/** As the library would: `require` takes another build of some packages, and none of others. */
async function importPackage(name: string): Promise<unknown> {
  const exports = await import(name);
  packages.set(name, { __esModule: true, ...exports });
  return exports;
}

/** The exports of one of the files that `scripts/build-command.js` writes. */
export function loadPart(part: string): unknown {
  if (!parts.has(part)) {
    const filename = path.join(__dirname, `command-${part}.cjs`);
    const name = `code-${part}-${BUNDLE_HASH}-${process.version}-${process.arch}`;
    const run = compile(filename, name).runInThisContext();
    const requireFile = createRequire(filename);
    const require = (id: string): unknown => packages.get(id) ?? requireFile(id);
    parts.set(part, run(require, pathToFileURL(filename).href, loadPart, importPackage));
  }
  return parts.get(part);
}

export const launch = (): Promise<void> => (loadPart('core') as typeof import('./main.js')).main();
