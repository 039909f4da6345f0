import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default {
  fullyParallel: true,
  outputDir: join(tmpdir(), 'mockover-playwright-example'),
  use: { launchOptions: { executablePath: process.env.CHROMIUM } },
};
