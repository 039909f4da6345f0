import { randomBytes } from 'node:crypto';
import { hostname, userInfo } from 'node:os';
import { resolve } from 'node:path';
import { checkFormat, holdsCaFiles } from './ca-files.js';
import { installProposedCa, keepOutOfGit, proposeCa } from './ca-install.js';
import {
  type ClientIdentity,
  makeClientCertificate,
  makeRoot,
  makeServerCertificate,
} from './certificates.js';
import type { KeyPair } from './key-pair.js';
import { certificateName } from './names.js';
import { checkInDate, loadRoot, type Root } from './root.js';
import { type RandomBytes, randomSerial, type Validity } from './x509.js';

/** The local certificate authority. */
export interface Authority {
  certFile: string;
  /** The CA's certificate, as PEM. */
  cert: string;
  /** Whether this call made the CA, which means that nothing trusts it yet. */
  created: boolean;
  /**
   * A server certificate for these host names and IP addresses. The same names give the same
   * object while it is valid. Throws a `UserError` for a malformed name or an expired CA.
   */
  issue(names: string[]): KeyPair;
  /** A new certificate for mutual TLS. Throws a `UserError` for a malformed name. */
  issueClient(identity: ClientIdentity): KeyPair;
}

export interface AuthorityOptions {
  now?: () => Date;
  /** The source of serial numbers. */
  randomBytes?: RandomBytes;
  /** Named in a new CA's subject. Default: `user@host`. */
  owner?: string;
}

const DAY = 24 * 60 * 60 * 1000;
const ROOT_DAYS = 3650;
// Apple's systems refuse a server certificate that lasts over 825 days, even from a private root.
const LEAF_DAYS = 365;
// Clients choose the names under a wildcard mapping, so the cache needs a bound.
const CACHE_SIZE = 500;

/** Opens the CA in `folder`, making it first if there is none. */
export async function openAuthority(
  folder: string,
  options: AuthorityOptions = {},
): Promise<Authority> {
  const now = options.now ?? (() => new Date());
  const nextSerial = (): string => randomSerial(options.randomBytes ?? randomBytes);
  const home = resolve(folder);

  checkFormat(home);
  let proposed: KeyPair | undefined;
  if (!holdsCaFiles(home)) {
    const terms = { serial: nextSerial(), validity: lasting(ROOT_DAYS, now()) };
    proposed = await makeRoot(options.owner ?? currentOwner(), terms);
    proposeCa(home, proposed);
  }
  installProposedCa(home);

  const root = loadRoot(home);
  checkInDate(root, now());
  keepOutOfGit(home);
  return {
    certFile: root.certFile,
    cert: root.cert,
    created: root.cert === proposed?.cert,
    issue: createIssuer(root, now, nextSerial),
    issueClient(identity) {
      const otherNames = identity.otherNames.map((name) =>
        /^[!-~]+(?:@|:\/\/)[!-~]+$|^urn:[!-~]+$/.test(name) ? name : certificateName(name),
      );
      const terms = { serial: nextSerial(), validity: lasting(LEAF_DAYS, now()) };
      return makeClientCertificate({ ...identity, otherNames }, root.signer, terms);
    },
  };
}

function createIssuer(root: Root, now: () => Date, nextSerial: () => string): Authority['issue'] {
  const cache = new Map<string, { pair: KeyPair; validity: Validity }>();

  return (names) => {
    if (names.length === 0) throw new RangeError('A certificate needs at least one name.');
    const spelled = [...new Set(names.map(certificateName))].sort();
    const id = spelled.join(' ');
    const time = now();
    checkInDate(root, time);

    let issued = cache.get(id);
    if (!issued || time < issued.validity.notBefore || time >= issued.validity.notAfter) {
      const validity = lasting(LEAF_DAYS, time);
      const pair = makeServerCertificate(spelled, root.signer, { serial: nextSerial(), validity });
      issued = { pair, validity };
    }
    // A Map keeps the order of insertion, so its first entry is the one unused for longest.
    cache.delete(id);
    cache.set(id, issued);
    if (cache.size > CACHE_SIZE) cache.delete(cache.keys().next().value as string);
    return issued.pair;
  };
}

/** Starts a day early, for clients whose clock is behind. X.509 counts in whole seconds. */
function lasting(days: number, now: Date): Validity {
  const time = Math.floor(now.getTime() / 1000) * 1000;
  return { notBefore: new Date(time - DAY), notAfter: new Date(time + days * DAY) };
}

function currentOwner(): string {
  try {
    return `${userInfo().username}@${hostname()}`;
  } catch {
    // A container may run under a user id that has no name.
    return hostname();
  }
}
