import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { trustSteps } from '../../src/cli/trust-steps.js';

const CLIENTS = ['Chrome', 'Firefox', 'NODE_EXTRA_CA_CERTS', 'curl', 'Python', 'iPhone', 'Android'];

test.each<[NodeJS.Platform, string]>([
  ['linux', 'sudo cp /certs/ca.pem /usr/local/share/ca-certificates/mockover.crt'],
  ['darwin', '/Library/Keychains/System.keychain /certs/ca.pem'],
  ['win32', "certutil -user -addstore Root '/certs/ca.pem'"],
  ['freebsd', 'Add /certs/ca.pem to its trusted roots'],
])('%s gets its own step, and one for every client', (platform, step) => {
  const steps = trustSteps('/certs/ca.pem', platform);
  for (const text of [step, ...CLIENTS]) expect(steps).toContain(text);
});

test.skipIf(process.platform === 'win32')('a shell reads an awkward path back unchanged', () => {
  const path = `/home/o'neil/$HOME "and" \`pwd\` *; é\\/ca.pem`;
  const [line] = /export NODE_EXTRA_CA_CERTS=.*/.exec(trustSteps(path, 'linux')) ?? [];
  const script = `${line}; printf %s "$NODE_EXTRA_CA_CERTS"`;
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(path);
});

test('both kinds of apostrophe are escaped for PowerShell', () => {
  expect(trustSteps("C:\\O'Neil’s $files\\ca.pem", 'win32')).toContain(
    "$env:NODE_EXTRA_CA_CERTS = 'C:\\O''Neil’’s $files\\ca.pem'",
  );
});
