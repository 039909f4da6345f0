import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';

/** Makes an upstream echo WebSocket messages. */
export function echoing(api) {
  const handshakes = [];
  new WebSocketServer({ server: api.server }).on('connection', (socket, request) => {
    handshakes.push(request);
    socket.on('error', () => {}).on('message', (data, binary) => socket.send(data, { binary }));
  });
  return { ...api, handshakes };
}

/** Sends one message on a new client, and gives the reply. */
export async function exchangeMessage(client, message) {
  onTestFinished(() => client.terminate());
  await once(client, 'open');
  client.send(message);
  return (await once(client, 'message'))[0];
}
