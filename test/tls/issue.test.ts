import { execFile, execFileSync } from 'node:child_process';
import { randomBytes, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { connect, createSecureContext, createServer } from 'node:tls';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { UserError } from '../../src/config/user-error.js';
import { openAuthority } from '../../src/tls/authority.js';
import { needProgram } from '../support/programs.js';
import { folderWith } from '../support/servers.js';
import { contentsOf, DAY, handshake, serve } from './support.js';

const LONG_NAME = `${'a'.repeat(60)}.${'b'.repeat(60)}.shop.test`;

describe('names', () => {
  test.each([
    ['localhost', 'localhost'],
    ['API.Shop.test.', 'api.shop.test'],
    ['*.shop.localhost', 'staging.shop.localhost'],
    ['web_1.internal', 'web_1.internal'],
    ['bücher.test', 'xn--bcher-kva.test'],
    [LONG_NAME, LONG_NAME],
  ])('a certificate for %s is accepted for %s', async (name, asked) => {
    const { cert, issue } = await openAuthority(folderWith());
    await handshake(issue([name]), cert, asked);
  });

  test('a certificate is refused for another name, and under another CA', async () => {
    const { cert, issue } = await openAuthority(folderWith());
    const other = await openAuthority(folderWith());
    await expect(handshake(issue(['a.test']), cert, 'b.test')).rejects.toThrow(/altnames/);
    await expect(handshake(issue(['a.test']), other.cert, 'a.test')).rejects.toThrow(/verify/);
  });

  test.each([
    ['127.0.0.1', '127.0.0.1'],
    ['::1', '::1'],
    ['::', '::'],
    ['2001:DB8::', '2001:db8::'],
    ['2001:db8:0:1:2:3:4:5', '2001:db8:0:1:2:3:4:5'],
    ['2001:db8::8:1', '2001:db8::8:1'],
    ['::ffff:127.0.0.1', '::ffff:7f00:1'],
    ['fe80::1%en0', 'fe80::1'],
  ])('%s is written as an IP address', async (address, asked) => {
    const { issue } = await openAuthority(folderWith());
    const leaf = new X509Certificate(issue([address]).cert);
    expect(leaf.checkIP(asked)).toBe(asked);
    expect(leaf.subjectAltName).not.toContain('DNS');
  });

  test('a malformed name is refused', async () => {
    const { issue } = await openAuthority(folderWith());
    for (const name of ['', 'a b', '[::1]', 'localhost:3000', 'a..b', 'a.*.test', 'a\0.test']) {
      expect(() => issue([name]), name).toThrow(UserError);
    }
    expect(() => issue([])).toThrow('at least one name');
  });

  test('a certificate can be issued during the handshake', async () => {
    const { cert: ca, issue } = await openAuthority(folderWith());
    const server = createServer({
      SNICallback: (name, done) => done(null, createSecureContext(issue([name]))),
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as AddressInfo;
    const socket = connect({ host: '127.0.0.1', port, servername: 'new.shop.test', ca });
    onTestFinished(() => {
      socket.destroy();
      server.close();
    });
    await once(socket, 'secureConnect');
    expect(socket.getPeerCertificate().subjectaltname).toBe('DNS:new.shop.test');
  });
});

describe('serial numbers', () => {
  test.each(['0000', '8000', 'ff'])('stay positive when the source starts %s', async (start) => {
    const { cert, issue } = await openAuthority(folderWith(), {
      randomBytes: (length) => Buffer.concat([Buffer.from(start, 'hex'), randomBytes(16)], length),
    });
    const pair = issue(['localhost']);
    for (const pem of [cert, pair.cert]) {
      expect(new X509Certificate(pem).serialNumber).toMatch(/^[4-7][0-9A-F]{31}$/);
    }
    await handshake(pair, cert, 'localhost');
  });

  test('differ for the same name after a restart', async () => {
    const folder = folderWith();
    const serial = async () =>
      new X509Certificate((await openAuthority(folder)).issue(['localhost']).cert).serialNumber;
    expect(await serial()).not.toBe(await serial());
  });
});

describe('lifetime', () => {
  test('starts in the past and is short enough for Apple devices', async () => {
    const { issue } = await openAuthority(folderWith());
    const { validFrom, validTo } = new X509Certificate(issue(['localhost']).cert);
    expect(Date.parse(validFrom)).toBeLessThan(Date.now() - 60_000);
    expect(Date.parse(validTo) - Date.parse(validFrom)).toBeLessThan(825 * DAY);
  });

  test('a certificate is reused until it expires, then reissued under the same CA', async () => {
    let time = Date.now() - 400 * DAY;
    const { cert, issue } = await openAuthority(folderWith(), { now: () => new Date(time) });
    const old = issue(['localhost', '::1']);
    time += 300 * DAY;
    expect(issue(['0:0:0:0:0:0:0:1', 'LOCALHOST', 'localhost'])).toBe(old);

    time = Date.now();
    await expect(handshake(old, cert, 'localhost')).rejects.toThrow('expired');
    await handshake(issue(['localhost', '::1']), cert, 'localhost');
  });

  test('the cache drops what is unused, and nothing reaches the disk', async () => {
    const folder = folderWith();
    const { issue } = await openAuthority(folder);
    const stored = contentsOf(folder);
    const [busy, idle] = [issue(['busy.test']), issue(['idle.test'])];
    for (let count = 0; count < 500; count++) {
      issue([`host-${count}.test`]);
      expect(issue(['busy.test'])).toBe(busy);
    }
    expect(issue(['idle.test'])).not.toBe(idle);
    expect(contentsOf(folder)).toEqual(stored);
  });
});

describe('clients', () => {
  test.each(['zoë@café', '太郎@東京のマック', '😀'.repeat(80)])(
    'a reopened CA that belongs to %s still signs',
    async (owner) => {
      const folder = folderWith();
      const { cert } = await openAuthority(folder, { owner });
      const pair = (await openAuthority(folder)).issue(['localhost']);
      expect(new X509Certificate(pair.cert).issuer).toContain(owner.slice(0, 8));
      await handshake(pair, cert, 'localhost');
    },
  );

  test('NODE_EXTRA_CA_CERTS alone makes fetch work', async () => {
    const { certFile, issue } = await openAuthority(folderWith());
    const port = await serve(issue(['127.0.0.1']));
    const script = `fetch('https://127.0.0.1:${port}').then((r) => r.text()).then(console.log)`;
    const run = (env: NodeJS.ProcessEnv) =>
      promisify(execFile)(process.execPath, ['-e', script], { env });

    expect((await run({ NODE_EXTRA_CA_CERTS: certFile })).stdout).toBe('hello\n');
    await expect(run({})).rejects.toThrow('UNABLE_TO_VERIFY_LEAF_SIGNATURE');
  });

  test('strict OpenSSL accepts the chain', async (context) => {
    needProgram(context, 'openssl');
    const folder = folderWith();
    const { certFile, issue } = await openAuthority(folder, { owner: 'zoë@東京' });
    const { cert } = issue(['localhost', '127.0.0.1', '::1', LONG_NAME]);
    const leafFile = join(folder, 'leaf.pem');
    writeFileSync(leafFile, cert);
    const openssl = (...args: string[]) => execFileSync('openssl', args, { encoding: 'utf8' });

    const verify = ['verify', '-x509_strict', '-purpose', 'sslserver', '-CAfile', certFile];
    expect(openssl(...verify, leafFile)).toContain('OK');

    const keyId = (file: string, whose: string) =>
      new RegExp(`${whose} Key Identifier:\\s+(?:keyid:)?([0-9A-F:]+)`).exec(
        openssl('x509', '-noout', '-text', '-in', file),
      )?.[1];
    expect(keyId(certFile, 'Subject')).toHaveLength(59);
    expect(keyId(leafFile, 'Authority')).toBe(keyId(certFile, 'Subject'));
    expect(new X509Certificate(cert).ca).toBe(false);
  });
});
