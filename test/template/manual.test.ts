import { expect, onTestFinished, test, vi } from 'vitest';
import { SUBJECTS } from '../../src/template/helpers/all.js';
import { nameOf } from '../../src/template/helpers/helper.js';
import { post } from '../support/client.js';
import { serve } from '../support/servers.js';

const QUERY = '?page=2&tag=new&tag=sale&filter[status]=open';
const BODY =
  '{"items": [{"name": "tea", "price": 4.5}, {"name": "jam", "price": 3}], "paid": true}';

const STATE =
  '{"values": {"user": {"name": "Ada", "roles": ["admin"]}}, "counters": {"visits": 3}, "lists": {"cart": ["tea"]}}';

const INTRODUCTION = `# Helpers

<!-- Made from the code by "npx vitest run test/template/manual -u". -->

What a [template](templates.md) can call. \`name?\` is optional, \`name…\` may repeat, and \`name=\` is an
option, written as \`name=value\`. The examples answer this request to the path \`/orders/{id:int}\`:

\`\`\`http
POST /orders/7${QUERY}
Content-Type: application/json

${BODY}
\`\`\`

The \`state\` of the config is \`${STATE}\`.
`;

const cell = (text) => text.replaceAll('|', '\\|').replace(/\s*\n\s*/g, ' ');
const code = (text) => (text ? `\`${cell(text)}\`` : '');

test('the reference page shows every helper with what its example really gives', async () => {
  vi.stubEnv('TZ', 'UTC');
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-03-14T09:26:53Z') });
  onTestFinished(() => vi.useRealTimers());
  const all = Object.values(SUBJECTS).flat();
  const mocks = all.map((helper) => ({
    path: '/orders/{id:int}',
    headers: { 'X-Helper': nameOf(helper) },
    response: { template: helper.example, seed: 1 },
  }));
  const { url, port } = await serve({ mocks }, { state: JSON.parse(STATE) });

  const sections = [];
  for (const [subject, helpers] of Object.entries(SUBJECTS)) {
    const rows = [];
    for (const helper of helpers) {
      const headers = { 'X-Helper': nameOf(helper), 'Content-Type': 'application/json' };
      const answer = await post(`${url}/orders/7${QUERY}`, BODY, headers);
      expect(answer.servedBy, answer.text).toBe('mock');
      const also = helper.also?.length ? ` Also ${helper.also.map(code).join(', ')}.` : '';
      const usage = ('block' in helper ? '#' : '') + helper.usage;
      const output = answer.text.replaceAll(port, '3000').trim();
      rows.push(
        `| ${code(usage)} | ${cell(helper.about)}${also} | ${code(helper.example)} | ${code(output)} |`,
      );
    }
    sections.push(
      `## ${subject}\n\n| Helper | Gives | Example | Output |\n|---|---|---|---|\n${rows.join('\n')}\n`,
    );
  }
  await expect([INTRODUCTION, ...sections].join('\n')).toMatchFileSnapshot('../../docs/helpers.md');
});
