import { test as base } from '@playwright/test';
import { start } from 'mockover';

export const test = base.extend({
  // One server for each worker.
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it.
    async ({}, use) => {
      const server = await start(new URL('mockover.yaml', import.meta.url));
      await use(server);
      await server.close();
    },
    { scope: 'worker' },
  ],
  // One scope for each test, with its own mocks, state and calls.
  api: ({ server }, use) => use(server.scope()),
  baseURL: ({ server }, use) => use(server.url),
  extraHTTPHeaders: ({ api }, use) => use(api.headers),
});
