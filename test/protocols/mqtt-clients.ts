import mqtt from 'mqtt';
import { expect, onTestFinished } from 'vitest';
import { steeringOf } from '../../src/app/library.js';
import { detailOf } from '../../src/journal/views.js';
import { serve } from '../support/servers.js';

/** A real client. `got` has its messages as "topic payload", and `packets` has them whole. */
export async function connect(url, options = {}) {
  const client = mqtt.connect(url, { reconnectPeriod: 0, ...options });
  onTestFinished(() => void client.end(true));
  Object.assign(client, { got: [], packets: [] });
  client.on('message', (topic, payload, packet) => {
    client.got.push(`${topic} ${payload}`);
    client.packets.push(packet);
  });
  client.gone = new Promise((resolve) => client.once('close', resolve));
  await new Promise((resolve, reject) => {
    client.on('connect', resolve).on('error', reject);
    client.gone.then(() => reject(new Error('closed')));
  });
  return client;
}

export async function subscriber(url, filter, { qos = 0, ...options } = {}) {
  const client = await connect(url, options);
  await client.subscribeAsync(filter, { qos });
  return client;
}

export const receives = (client, messages) => expect.poll(() => client.got).toEqual(messages);

export async function broker(mapping = {}, settings = {}) {
  const served = await serve({ from: 'mqtt://localhost:0', ...mapping }, settings);
  const { controls } = served.app;
  const journal = () => controls.scopes.get('').journal.entries.map(detailOf);
  return { ...served, ...steeringOf(controls, ''), journal };
}
