import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/setup.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    unstubEnvs: true,
    expect: { poll: { timeout: 10_000, interval: 10 } },
  },
});
