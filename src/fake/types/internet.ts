import { faker } from '../faker.js';
import { between, type FakeTypes, oneOf, pick } from './fake-type.js';

const STATUS_CODES = [
  100, 101, 200, 201, 202, 204, 206, 301, 302, 303, 304, 307, 308, 400, 401, 402, 403, 404, 405,
  406, 408, 409, 410, 412, 413, 415, 416, 422, 429, 500, 501, 502, 503, 504,
];

const MAC = 'Macintosh; Intel Mac OS X 10_15_7';
const platform = oneOf(`Windows NT 10.0; Win64; x64, X11; Linux x86_64, ${MAC}`);

function chrome(version = between(110, 140)): string {
  const engine = 'AppleWebKit/537.36 (KHTML, like Gecko)';
  return `Mozilla/5.0 (${platform()}) ${engine} Chrome/${version}.0.0.0 Safari/537.36`;
}

function firefox(): string {
  const version = `${between(110, 140)}.0`;
  const system = platform().replace('10_15_7', '10.15');
  return `Mozilla/5.0 (${system}; rv:${version}) Gecko/20100101 Firefox/${version}`;
}

function opera(): string {
  const version = between(96, 120);
  return `${chrome(version + 14)} OPR/${version}.0.0.0`;
}

function safari(): string {
  const engine = 'AppleWebKit/605.1.15 (KHTML, like Gecko)';
  const version = `${between(15, 18)}.${between(0, 6)}`;
  return `Mozilla/5.0 (${MAC}) ${engine} Version/${version} Safari/605.1.15`;
}

export const internetTypes = {
  chromeuseragent: () => chrome(),
  domainname: () => faker.internet.domainName(),
  domainsuffix: () => faker.internet.domainSuffix(),
  firefoxuseragent: firefox,
  httpmethod: oneOf('GET, HEAD, POST, PUT, PATCH, DELETE'),
  httpstatuscode: () => pick(STATUS_CODES),
  httpstatuscodesimple: () => pick([200, 301, 302, 400, 404, 500]),
  httpversion: oneOf('HTTP/1.0, HTTP/1.1, HTTP/2.0'),
  ipv4address: () => faker.internet.ipv4(),
  ipv6address: () => faker.internet.ipv6(),
  loglevel: oneOf('trace, debug, info, warning, error, fatal'),
  macaddress: () => faker.internet.mac(),
  operauseragent: opera,
  safariuseragent: safari,
  url: () => `https://${faker.internet.domainName()}/${faker.lorem.slug(2)}`,
  useragent: () => pick([chrome, firefox, opera, safari])(),
} satisfies FakeTypes;
