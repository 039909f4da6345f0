// An upstream that parses nothing, so that it leaves the processors to the proxy.
import { createServer } from 'node:net';
import { BODY } from '../payload.js';

const head = `HTTP/1.1 200 OK\r\nConnection: keep-alive\r\nContent-Type: application/json\r\nContent-Length: ${BODY.length}\r\n\r\n`;
const answer = Buffer.concat([Buffer.from(head), BODY]);

createServer({ noDelay: true }, (socket) => {
  socket.on('data', () => socket.write(answer)).on('error', () => {});
}).listen(Number(process.argv[2]), '127.0.0.1');
