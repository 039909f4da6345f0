import { credentials } from '@grpc/grpc-js';
import { expect, onTestFinished, test } from 'vitest';
import { openAuthority } from '../../src/tls/authority.js';
import { ca, caFolder, serve } from '../support/servers.js';
import { ask, PROTO, usersService } from './grpc-support.js';
import { connect, receives, subscriber } from './mqtt-clients.js';

const local = await openAuthority(caFolder());
const pairOf = (name) => local.issueClient({ name, otherNames: [] });

/** One mock for the certificate of "ada", and one for any other. */
function serveMutual(mapping, target, answerWith) {
  const mocks = [
    { ...target, 'client-cert': { cn: 'ada' }, response: answerWith('admin {{clientCert.cn}}') },
    { ...target, response: answerWith('guest {{clientCert.cn}}') },
  ];
  const tls = { dir: caFolder(), 'client-auth': 'require-and-verify' };
  return serve({ ...mapping, mocks }, { tls });
}

test('gRPC mocks see the client certificate, and a client without one is refused', async () => {
  const { port } = await serveMutual(
    { from: 'grpcs://localhost:0', grpc: { proto: PROTO } },
    { path: '/shop.Users/Get' },
    (text) => ({ json: { full_name: text } }),
  );
  const Users = usersService();
  const askWith = ({ key, cert }) => {
    const files = [ca(), key, cert].map((pem) => pem && Buffer.from(pem));
    const options = { 'grpc.enable_http_proxy': 0 };
    const client = new Users(`localhost:${port}`, credentials.createSsl(...files), options);
    onTestFinished(() => client.close());
    return ask(client, 'Get');
  };
  expect((await askWith(pairOf('ada'))).messages).toEqual([{ full_name: 'admin ada' }]);
  expect((await askWith(pairOf('bob'))).messages).toEqual([{ full_name: 'guest bob' }]);
  expect((await askWith({})).status).toBe('UNAVAILABLE');
});

test('MQTT mocks see the client certificate, and a client without one is refused', async () => {
  const { url } = await serveMutual({ from: 'mqtts://localhost:0' }, { topic: 'who' }, (reply) => ({
    mqtt: { reply },
  }));
  for (const [name, role] of Object.entries({ ada: 'admin', bob: 'guest' })) {
    const client = await subscriber(url, 'who/response', { ca: ca(), ...pairOf(name) });
    client.publish('who', '');
    await receives(client, [`who/response ${role} ${name}`]);
  }
  await expect(connect(url, { ca: ca() })).rejects.toThrow();
});
