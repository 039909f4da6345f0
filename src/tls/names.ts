import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import { UserError } from '../config/user-error.js';

// Looser than DNS on purpose: containers and preview hosts use underscores and very long labels.
const HOST_NAME = /^(?:\*\.)?[\w-]+(?:\.[\w-]+)*$/;

/** Spells a host name or IP address the way that a client looks for it in a certificate. */
export function certificateName(name: string): string {
  const family = isIP(name);
  if (family === 4) return name;
  if (family === 6) return hexadecimalIPv6(name);

  const ascii = /\P{ASCII}/u.test(name) ? domainToASCII(name) : name;
  const host = ascii.toLowerCase().replace(/\.$/, '');
  if (HOST_NAME.test(host)) return host;
  throw new UserError(
    `Cannot make a certificate for ${JSON.stringify(name)}. ` +
      'Give a host name or an IP address, with no port or brackets.',
  );
}

/** node-forge misreads a zone (`fe80::1%en0`) and a dotted tail (`::ffff:127.0.0.1`). */
function hexadecimalIPv6(address: string): string {
  return new URL(`https://[${address.replace(/%.*/, '')}]`).hostname.slice(1, -1);
}
