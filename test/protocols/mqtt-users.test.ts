import { expect, test } from 'vitest';
import { broker, connect, receives, subscriber } from './mqtt-clients.js';

const acl = [
  { topic: 'sensors/#', access: 'publish' },
  { topic: 'commands/+', access: 'subscribe' },
  { topic: 'chat' },
];
const device = { username: 'device', password: 'hunter2' };
const admin = { username: 'admin' };
const guarded = () => broker({ mqtt: { users: [{ ...device, acl }, admin] } });

async function granted(client, filters) {
  const suback = new Promise((resolve) =>
    client.on('packetreceive', (packet) => packet.cmd === 'suback' && resolve(packet.granted)),
  );
  client.subscribe(filters, { qos: 1 }, () => {});
  return suback;
}

test.for([
  [{ username: 'device', password: 'hunter3' }, 4, 'the password for "device"'],
  [{ username: 'device' }, 4, 'the password for "device"'],
  [{ username: 'devcie', password: 'hunter2' }, 4, 'Did you mean "device"?'],
  [{}, 5, 'no user name'],
])('the login %j gets the code %i', async ([login, code, reason]) => {
  const { url, events } = await guarded();
  await expect(connect(url, login)).rejects.toMatchObject({ code });
  expect(events.hints).toEqual([expect.stringContaining(reason)]);
  expect(events.hints.join()).not.toContain('hunter');
});

test('a subscription must lie within the ACL', async () => {
  const { url, events } = await guarded();
  const client = await connect(url, device);
  const filters = ['commands/7', 'chat', '#', 'commands/#', 'sensors/a'];
  expect(await granted(client, filters)).toEqual([1, 1, 0x80, 0x80, 0x80]);
  expect(events.hints[0]).toContain('A subscription to "#" was refused');
  (await connect(url, admin)).publish('secret', 'x').publish('commands/7', 'go');
  await receives(client, ['commands/7 go']);
});

test('a stored session gets nothing for a refused subscription', async () => {
  const { url } = await guarded();
  const session = { ...device, clientId: 'keeper', clean: false };
  const first = await connect(url, session);
  await granted(first, ['chat', '#']);
  await first.endAsync();
  const sender = await connect(url, admin);
  for (const topic of ['secret', 'chat']) await sender.publishAsync(topic, 'x', { qos: 2 });
  await receives(await connect(url, session), ['chat x']);
});

test('a refused message reaches no subscriber and no mock', async () => {
  const { url, events, calls } = await guarded();
  const watcher = await subscriber(url, '#', admin);
  const client = await connect(url, { ...device, will: { topic: 'commands/8', payload: 'x' } });
  await client.publish('commands/7', 'x').gone;
  (await connect(url, device)).publish('sensors/a', '1');
  await receives(watcher, ['sensors/a 1']);
  expect(calls()).toHaveLength(1);
  expect(events.hints[0]).toMatch(/"commands\/7" was refused.*"acl" of "device"/);
  expect(JSON.stringify(calls())).not.toContain('hunter');
});

test('no client publishes under $SYS', async () => {
  const { url, events } = await broker();
  await (await connect(url)).publish('$SYS/a', 'x').gone;
  expect(events.hints).toEqual([expect.stringContaining('only the broker')]);
});

test("a client that takes over another user's session gets only what its own ACL allows", async () => {
  const { url } = await guarded();
  const session = { clientId: 'shared', clean: false };
  await (await subscriber(url, ['secret', 'chat'], { qos: 1, ...admin, ...session })).endAsync();
  const sender = await connect(url, admin);
  for (const topic of ['secret', 'chat']) await sender.publishAsync(topic, 'x', { qos: 2 });
  const client = await connect(url, { ...device, ...session });
  await receives(client, ['chat x']);
  expect(client.packets[0].qos).toBe(1);
});
