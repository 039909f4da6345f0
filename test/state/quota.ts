import { Agent } from 'node:http';
import { onTestFinished } from 'vitest';
import { call } from '../support/client.js';

export const QUOTA = [
  {
    path: '/quota',
    when: "counter('calls') < 500",
    state: { increment: 'calls' },
    response: { json: "{{counter 'calls'}}" },
  },
  { path: '/quota', response: { code: 429 } },
];

/** 50 clients make 700 calls. Gives the numbers that those let through were told, and the rest. */
export async function rush(urls) {
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  const client = async (_, at) => {
    const answers = [];
    while (answers.length < 14)
      answers.push(await call(`${urls[at % urls.length]}/quota`, { agent }));
    return answers;
  };
  const answers = (await Promise.all(Array.from({ length: 50 }, client))).flat();
  return {
    passed: answers
      .filter(({ status }) => status === 200)
      .map((one) => one.json())
      .sort((a, b) => a - b),
    refused: answers.filter(({ status }) => status === 429).length,
  };
}

export const EXACT = { passed: Array.from({ length: 500 }, (_, at) => at + 1), refused: 200 };
