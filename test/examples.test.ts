import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { mockover } from './support/command.js';
import { needProgram } from './support/programs.js';

const cwd = fileURLToPath(new URL('..', import.meta.url));

async function outputOf(tool, args, env = {}) {
  const options = { cwd, env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: '0', ...env } };
  const {
    stdout,
    stderr,
    code = 0,
  } = await promisify(execFile)(`node_modules/.bin/${tool}`, args, options).catch((error) => error);
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

test('the Vitest example passes', async () => {
  expect(await outputOf('vitest', ['run', '--root', 'examples/vitest'])).toContain('3 passed');
});

test('the Playwright example passes', async (context) => {
  const CHROMIUM = needProgram(context, 'chromium', 'chromium-browser', 'google-chrome');
  expect(
    await outputOf('playwright', ['test', '-c', 'examples/playwright'], { CHROMIUM }),
  ).toContain('2 passed');
});

const configs = [
  'config.example.yaml',
  ...readdirSync(join(cwd, 'examples'), { recursive: true })
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => join('examples', name)),
];

test.for(configs)('%s passes check with no warning', async (config) => {
  const { code, out, err } = await mockover(['check', join(cwd, config)]);
  expect([code, err, out]).toEqual([0, '', expect.stringMatching(/^\S+ is valid: [^\n]*\n$/)]);
});
