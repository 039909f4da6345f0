import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { needProgram } from './programs.js';
import { upstream } from './servers.js';

const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--no-proxy-server',
];

export async function newPage(context, options = {}) {
  const executablePath = needProgram(context, 'chromium', 'chromium-browser', 'google-chrome');
  const browser = await chromium.launch({ executablePath, args: OFFLINE });
  onTestFinished(() => browser.close());
  return browser.newPage(options);
}

/** A front end: an empty page on a localhost port of its own. */
export async function frontEnd(context, scheme = 'http') {
  // The browser has a certificate store of its own, which tests leave alone.
  const page = await newPage(context, { ignoreHTTPSErrors: true });
  const { port } = await upstream(
    (_request, response) =>
      response
        .writeHead(200, { 'Content-Type': 'text/html' })
        .end('<!doctype html><title>App</title>'),
    { names: scheme === 'https' && ['localhost'] },
  );
  await page.goto(`${scheme}://localhost:${port}/`);
  return page;
}
