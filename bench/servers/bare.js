// The yardstick: node:http and nothing else.
import { createServer } from 'node:http';
import { BODY } from '../payload.js';

const headers = { 'Content-Type': 'application/json', 'Content-Length': BODY.length };

createServer((_request, response) => response.writeHead(200, headers).end(BODY)).listen(
  Number(process.argv[2]),
  '127.0.0.1',
);
