import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';

interface System {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
}

/** Where the local CA lives when the config names no `tls.dir`. */
export function defaultTlsFolder(
  { platform, env, home }: System = {
    platform: process.platform,
    env: process.env,
    home: homedir(),
  },
): string {
  const { isAbsolute, join } = platform === 'win32' ? win32 : posix;
  // The XDG specification says to ignore an empty or relative value.
  const chosen = env.XDG_CONFIG_HOME;
  if (chosen && isAbsolute(chosen)) return join(chosen, 'mockover');
  if (platform === 'win32') {
    return join(env.APPDATA || join(home, 'AppData', 'Roaming'), 'mockover');
  }
  if (platform === 'darwin') return join(home, 'Library', 'Application Support', 'mockover');
  return join(home, '.config', 'mockover');
}
