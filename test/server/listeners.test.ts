import { once } from 'node:events';
import { Agent } from 'node:http';
import net from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listenAddresses } from '../../src/http/bind.js';
import { call, closed, dial, post } from '../support/client.js';
import { errorsOfMapping } from '../support/config.js';
import { needIpv6 } from '../support/programs.js';
import { freePort, run, serve, serveMocks, upstream } from '../support/servers.js';

const saying = (raw) => [{ path: '/*', response: { raw } }];

describe('hosts', () => {
  test('several mappings share a port, and others have their own', async () => {
    const [shared, own] = [await freePort(), await freePort()];
    await run({
      mappings: [
        { from: `http://{env}.localhost:${shared}`, mocks: saying('pattern') },
        { from: `http://shop.localhost:${shared}`, mocks: saying('shop') },
        { from: `http://localhost:${shared}`, hosts: 'laptop', mocks: saying('local') },
        { from: `localhost:${own}`, mocks: saying('own') },
      ],
    });
    const says = async (host, port = shared) => (await call(`http://${host}:${port}/`)).text;
    expect(await says('SHOP.localhost.')).toBe('shop');
    expect(await says('qa.localhost')).toBe('pattern');
    expect(await says('127.0.0.1')).toBe('local');
    expect(await says('laptop')).toBe('local');
    expect(await says('localhost', own)).toBe('own');
    expect(await says('a.b.localhost')).toContain('No mapping');
  });

  test.for([
    ['{n}.localhost', '127.0.0.{n}'],
    ['*.localhost', '127.0.0.*'],
  ])('the placeholder of %s carries over to %s', async ([from, to]) => {
    const api = await upstream();
    const { port } = await serve({ from: `http://${from}:0`, to: `http://${to}:${api.port}` });
    expect((await call(`http://1.localhost:${port}/`)).text).toBe('real');
    expect(api.seen[0].headers.host).toBe(`127.0.0.1:${api.port}`);
  });

  test('a placeholder in "to" must come from "from"', async () => {
    const errors = await errorsOfMapping({
      from: 'http://{env}.localhost',
      to: 'https://{evn}.example.com',
    });
    expect(errors).toEqual([
      'config.mappings[0].to {evn} has no counterpart in the host of "from". Did you mean "env"?',
    ]);
  });

  test('the same host and port cannot be mapped twice', async () => {
    const mappings = [{ from: '//localhost:1' }, { from: 'https://localhost:1' }];
    await expect(run({ mappings })).rejects.toThrow('https://localhost:1 is already mapped at');
  });

  test('a localhost mapping answers to any IP address only when "listen" is widened', async () => {
    const headers = { Host: '192.168.1.20:3000' };
    const narrow = await serve({ mocks: saying('hi') });
    expect((await call(narrow.url, { headers })).status).toBe(403);
    expect((await call(narrow.url, { headers: { Host: '127.0.0.2' } })).text).toBe('hi');
    const wide = await serve({ mocks: saying('hi') }, { listen: '0.0.0.0' });
    expect((await call(wide.url, { headers })).text).toBe('hi');
    expect((await call(wide.url, { headers: { Host: 'example.org' } })).status).toBe(403);
    expect(wide.events.hints.join()).toContain('anyone on the network');
  });
});

describe('ports', () => {
  test('by default both loopback families answer, and nothing else is bound', async (context) => {
    needIpv6(context);
    const { port } = await serve({ mocks: saying('hi') });
    expect((await call(`http://127.0.0.1:${port}/`)).text).toBe('hi');
    expect((await call(`http://[::1]:${port}/`)).text).toBe('hi');
    expect(listenAddresses()).toEqual(['127.0.0.1', '::1']);
  });

  test('a busy port gets one sentence, and the ports opened before it close again', async () => {
    const [first, { port }] = [await freePort(), await upstream()];
    const mappings = [{ from: `localhost:${first}` }, { from: `localhost:${port}` }];
    await expect(run({ mappings })).rejects.toThrow(
      `Port ${port} is already in use: stop the program that has it, or choose another with "from" or --port.`,
    );
    const server = net.createServer().listen(first, '127.0.0.1');
    await once(server, 'listening');
    server.close();
  });

  test('closing ends connections that are idle, silent or waiting', async () => {
    const { app, port } = await serveMocks({ path: '/', response: { delay: '1h' } });
    const sockets = [
      await dial(port, ''),
      await dial(port, 'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n'),
    ];
    await app.close();
    await Promise.all(sockets.map(closed));
    expect(sockets.map((socket) => socket.text)).toEqual(['', '']);
  });
});

describe('odd requests', () => {
  test('what is not HTTP gets a 400 that says so', async () => {
    const { port } = await serve({});
    const socket = await dial(port, 'hello there\r\n\r\n');
    await closed(socket);
    expect(socket.text).toMatch(/^HTTP\/1.1 400 .*X-Mockover-Served-By: error.*not valid HTTP/s);
  });

  test('large cookies pass, up to a limit that has its own message', async () => {
    const { url } = await serve({ to: (await upstream()).url });
    const withCookie = (size) => call(url, { headers: { Cookie: `a=${'x'.repeat(size)}` } });
    expect((await withCookie(40_000)).text).toBe('real');
    expect((await withCookie(66_000)).json().message).toContain('Clear the cookies');
  });

  test('an offer to upgrade to h2c is declined, and the body arrives', async () => {
    const api = await upstream();
    const { url } = await serve({ to: api.url });
    const headers = {
      Connection: 'Upgrade, HTTP2-Settings',
      Upgrade: 'h2c',
      'HTTP2-Settings': 'AAMAAABk',
    };
    expect((await post(url, 'payload', headers)).text).toBe('real');
    expect(String(await api.seen[0].body)).toBe('payload');
    expect(api.seen[0].headers).not.toHaveProperty('http2-settings');
  });

  test('CONNECT is told that this is a reverse proxy', async () => {
    const { port } = await serve({});
    const socket = await dial(
      port,
      `CONNECT localhost:${port} HTTP/1.1\r\nHost: localhost\r\n\r\n`,
    );
    await closed(socket);
    expect(socket.text).toMatch(/^HTTP\/1.1 405 .*reverse proxy/s);
  });

  test('pipelined requests are answered in order', async () => {
    const { port } = await serveMocks(
      { path: '/slow', response: { raw: 'first', delay: 20 } },
      { path: '/fast', response: { raw: 'second' } },
    );
    const ask = (path) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`;
    const socket = await dial(port, ask('/slow') + ask('/fast'));
    await expect.poll(() => socket.text).toMatch(/first.*second$/s);
  });

  test('a body that no one reads does not block the connection', async () => {
    const { url } = await serve(
      { mocks: [{ path: '/', body: 'x', response: {} }] },
      { limits: { 'request-body': '1kb' } },
    );
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const headers = { 'Transfer-Encoding': 'chunked' };
    for (const path of ['/', '/other', '/']) {
      const answer = await call(url + path, {
        method: 'POST',
        body: Buffer.alloc(3e6),
        headers,
        agent,
      });
      expect(answer.status).toBe(404);
    }
  });
});
