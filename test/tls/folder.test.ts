import { expect, test } from 'vitest';
import { defaultTlsFolder } from '../../src/tls/folder.js';

test.each<[NodeJS.Platform, NodeJS.ProcessEnv, string]>([
  ['linux', {}, '/home/ann/.config/mockover'],
  ['linux', { XDG_CONFIG_HOME: '/settings' }, '/settings/mockover'],
  ['linux', { XDG_CONFIG_HOME: 'relative' }, '/home/ann/.config/mockover'],
  ['darwin', {}, '/home/ann/Library/Application Support/mockover'],
  ['darwin', { XDG_CONFIG_HOME: '/settings' }, '/settings/mockover'],
  ['win32', { APPDATA: 'D:\\Roaming' }, 'D:\\Roaming\\mockover'],
  ['win32', {}, 'C:\\Users\\ann\\AppData\\Roaming\\mockover'],
])('on %s with %j the CA lives in %s', (platform, env, folder) => {
  const home = platform === 'win32' ? 'C:\\Users\\ann' : '/home/ann';
  expect(defaultTlsFolder({ platform, env, home })).toBe(folder);
});
