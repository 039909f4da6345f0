import type { Script } from 'node:vm';

// An `import` of one of Node's modules also loads all that its lazy exports stand for.
const fs = process.getBuiltinModule('node:fs');
const os = process.getBuiltinModule('node:os');
const path = process.getBuiltinModule('node:path');
const vm = process.getBuiltinModule('node:vm');

/** Set by the build: it changes whenever the bundle does. */
declare const BUNDLE_HASH: string;

/** By then the server has started, and what it needs for that is compiled. */
const SAVE_AFTER = 500;
const MAX_KEPT = 4;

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

/**
 * Runs the command from one bundle, with V8's compiled code kept from an earlier start. Node 20
 * has no compile cache of its own, and compiling is half of a start.
 */
export async function launch(): Promise<void> {
  const url = new URL('command.cjs', import.meta.url);
  const name = `code-${BUNDLE_HASH}-${process.version}-${process.arch}`;
  const file = process.env.NODE_DISABLE_COMPILE_CACHE
    ? undefined
    : quietly(() => path.join(cacheFolder(), name));
  const cachedData = file === undefined ? undefined : quietly(() => read(file));
  const script = new vm.Script(fs.readFileSync(url, 'utf8'), { filename: url.href, cachedData });

  const { createRequire } = process.getBuiltinModule('node:module');
  const { main } = script.runInThisContext()(createRequire(url), url.href);
  await main();
  if (file && (!cachedData || script.cachedDataRejected))
    setTimeout(() => quietly(() => save(script, file)), SAVE_AFTER).unref();
}
