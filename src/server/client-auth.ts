import type { TLSSocket } from 'node:tls';
import type { LoadedConfig } from '../config/load.js';
import { setContext } from '../http/context.js';
import { globToRegExp } from '../matching/glob.js';
import { type ClientCertificate, describeCertificate } from '../tls/client-certificate.js';
import { readAuthorities } from '../upstream/trust.js';

/** The rules of mutual TLS. */
export interface ClientAuth {
  /** As PEM. Absent where the local CA is meant. */
  authorities: string[] | undefined;
  /** Notes a client's certificate for its requests. Gives the reason if it must be refused. */
  admit(socket: TLSSocket): string | undefined;
}

const ISSUE_ONE = 'Make one with "mockover cert --client NAME".';

const anyOf = (patterns: string[] | undefined): ((names: string[]) => boolean) => {
  const tests = patterns?.map(globToRegExp);
  return (names) => tests?.some((test) => names.some((name) => test.test(name))) ?? true;
};

function warnOfCertificateFilters({ mappings }: LoadedConfig): undefined {
  const mock = mappings.flatMap(({ mocks }) => mocks).find(({ value }) => value['client-cert']);
  const remedy = 'Set "tls: {client-auth: verify-if-given}".';
  mock?.place.at('client-cert').warn(`no client is asked for a certificate. ${remedy}`);
}

function warnOfPlainWays({ mappings }: LoadedConfig): void {
  for (const { place } of mappings.filter(({ value }) => !value.from.scheme)) {
    place
      .at('from')
      .warn('this also takes plain HTTP, which needs no certificate. Write https://.');
  }
}

/** Nothing unless the config asks for client certificates. */
export function compileClientAuth(config: LoadedConfig): ClientAuth | undefined {
  const { value, place } = config;
  const { 'client-ca': files, 'client-names': names, 'client-units': units } = value.tls ?? {};
  const mode =
    value.tls?.['client-auth'] ?? (files || names || units ? 'require-and-verify' : 'none');
  const [requires, verifies] = [mode.startsWith('require'), mode.includes('verify')];
  if (!verifies && (names || units)) {
    const fault = `with "${mode}" anyone can claim an allowed name.`;
    place.at('tls', 'client-auth').warn(`${fault} Use require-and-verify.`);
  }
  if (requires) warnOfPlainWays(config);
  if (mode === 'none') return warnOfCertificateFilters(config);
  const [hasName, hasUnit] = [anyOf(names), anyOf(units)];

  const refusal = (cert: ClientCertificate | undefined, socket: TLSSocket): string | undefined => {
    if (!cert) return requires ? `it sent no certificate. ${ISSUE_ONE}` : undefined;
    const its = `its certificate "${cert.cn ?? cert.serial}"`;
    if (verifies && !cert.verified) {
      return `${its} is not trusted (${socket.authorizationError}). Name its CA in "tls.client-ca".`;
    }
    if (!hasName([cert.cn ?? [], cert.dns, cert.email, cert.uri].flat()))
      return `${its} has none of the "tls.client-names". Add its name there.`;
    return hasUnit(cert.ou)
      ? undefined
      : `${its} has none of the "tls.client-units". Add its OU there.`;
  };
  return {
    authorities: files?.flatMap((file, at) => {
      const own = place.at('tls', 'client-ca', at);
      return readAuthorities(own.resolve(file), own);
    }),
    admit(socket) {
      const clientCert = describeCertificate(socket.getPeerCertificate(), socket.authorized);
      if (clientCert) setContext(socket, { clientCert });
      return refusal(clientCert, socket);
    },
  };
}
