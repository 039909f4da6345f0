import { call, literal } from '../translation/handlebars.js';
import { FAKER_NAMES } from './faker-names.js';
import type { Term } from './template-syntax.js';

/** What the names in a template stand for. */
export interface Vocabulary {
  protocol?: 'graphql' | 'soap' | 'grpc' | 'mqtt' | 'websocket';
  /** Our names for those path parameters that have another. */
  params?: Map<string, string>;
  /** The body is the list of a client's messages, and fields are those of the last. */
  hasMessageList?: boolean | undefined;
}

const SHORT_ID = '(substr (uuid) 0 8)';

const VARIABLES = new Map([
  ['request.method', '(method)'],
  ['request.path', '(path)'],
  ['request.url', '(concat (baseUrl) (url))'],
  ['request.body', '(body)'],
  ['request.rawbody', '(body)'],
  ['now', '(now)'],
  ['timestamp', '(timestamp)'],
  ['timestamp.unix', '(timestamp)'],
  ['timestamp.unix_ms', "(now 'timestamp')"],
  ['timestamp.iso', '(now)'],
  ['uuid', '(uuid)'],
  ['uuid.short', SHORT_ID],
  ['random', SHORT_ID],
  ['topic', '(topic)'],
  ['clientid', '(clientId)'],
  ['device_id', '(device)'],
  ['deviceid', '(device)'],
]);

/** Our helper, and the fewest and the most arguments that it takes. */
const FUNCTIONS = new Map<string, [helper: string, least: number, most: number]>([
  ['randomint', ['randomInt', 0, 2]],
  ['randomfloat', ['randomFloat', 0, 3]],
  ['randomstring', ['randomString', 0, 1]],
  ['randomelement', ['oneOf', 1, Infinity]],
  ['upper', ['uppercase', 1, 1]],
  ['lower', ['lowercase', 1, 1]],
  ['default', ['or', 2, 2]],
  ['add', ['add', 1, Infinity]],
  ['subtract', ['subtract', 1, Infinity]],
  ['multiply', ['multiply', 1, Infinity]],
  ['divide', ['divide', 1, Infinity]],
]);

const CERTIFICATE =
  /^(?:(cn|o|ou|serial|fingerprint|notBefore|notAfter|verified)|(issuer)\.cn|san\.(dns|email|ip|uri))$/;

const field = (helper: string, path: string): string => call(helper, [literal(path)]);

function certificateField(path: string): string | undefined {
  const [, own, issuer, san] = CERTIFICATE.exec(path) ?? [];
  const name = own ?? issuer ?? san;
  return name && field('clientCert', san || /^ou?$/.test(name) ? `${name}.0` : name);
}

const bodyField = (path: string, { hasMessageList }: Vocabulary): string =>
  hasMessageList
    ? call('jsonPath', ['(reverse (bodyRaw))', literal(`0.${path}`)])
    : field('body', path);

function messageField(root: string, path: string, { protocol }: Vocabulary): string | undefined {
  if (protocol !== 'websocket' && protocol !== 'mqtt') return undefined;
  // In MQTT a `message` is the packet, which holds the payload.
  const isPacket = protocol === 'mqtt' && root === 'message';
  if (isPacket && path === 'topic') return '(topic)';
  const inner = isPacket ? path.replace(/^payload(?:\.|$)/, '') : path;
  return inner ? field('body', inner) : '(body)';
}

function requestField(path: string, vocabulary: Vocabulary): string | undefined {
  const { protocol, params } = vocabulary;
  const [, part = '', name = ''] = /^(\w+)\.(.+)$/s.exec(path) ?? [];
  switch (part.toLowerCase()) {
    case 'query':
      return field('queryParam', name);
    case 'header':
    case 'metadata':
      return field('header', name);
    case 'pathparam':
    case 'pathpattern':
      return field('pathParam', params?.get(name) ?? name);
    case 'body':
    case 'jsonpath':
      return bodyField(name, vocabulary);
  }
  if (/^body\[/.test(path)) return field('body', path.slice('body'.length));
  if (protocol === 'soap') return field('args', path);
  return protocol === 'grpc' ? bodyField(path, vocabulary) : undefined;
}

function variable(name: string, vocabulary: Vocabulary): string | undefined {
  const known = VARIABLES.get(name.toLowerCase());
  if (known) return known;
  const [root = '', ...steps] = name.split('.');
  const path = steps.join('.');
  const { protocol } = vocabulary;
  switch (root.toLowerCase()) {
    case 'request':
      return requestField(path, vocabulary);
    case 'faker':
      return FAKER_NAMES.get(path.toLowerCase());
    case 'mtls':
      return certificateField(path);
    case 'args':
    case 'vars':
      return protocol === 'graphql' ? field('args', path) : undefined;
    case 'message':
    case 'payload':
      return messageField(root.toLowerCase(), path, vocabulary);
  }
  return undefined;
}

/** The step gives no number, so the sum is the counter after it. */
function sequence([name, start = '1']: string[]): string | undefined {
  if (!name || !/^-?\d+$/.test(start)) return undefined;
  const offset = start === '1' ? undefined : String(Number(start) - 1);
  return call('add', [call('step-counter', ["'inc'", name]), call('counter', [name]), offset]);
}

function argument(term: Term, vocabulary: Vocabulary): string | undefined {
  if ('text' in term || term.args.length > 0) return expressionOf(term, vocabulary);
  if (/^-?\d+(?:\.\d+)?$/.test(term.name)) return term.name;
  return (
    expressionOf(term, vocabulary) ?? (term.name.includes('.') ? undefined : literal(term.name))
  );
}

/** Our expression for a term. Nothing if it is not known. */
export function expressionOf(term: Term, vocabulary: Vocabulary): string | undefined {
  if ('text' in term) return literal(term.text);
  const known = term.args.length === 0 && variable(term.name, vocabulary);
  if (known) return known;
  const args = term.args.map((one) => argument(one, vocabulary));
  if (!args.every((one) => one !== undefined)) return undefined;

  const name = term.name.toLowerCase().replace(/^random\./, 'random');
  if (name === 'sequence') return sequence(args);
  if (name === 'faker.words') return call('faker', ["'lorem.words'", args[0]]);
  if (name === 'jsonpath' && args.length === 2)
    return args[0] === '(body)' ? call('body', args.slice(1)) : call('jsonPath', args);
  const [helper, least = 0, most = 0] = FUNCTIONS.get(name) ?? [];
  return helper && args.length >= least && args.length <= most ? call(helper, args) : undefined;
}

/** For `xpath://Order/Id`: the first element of that name among a SOAP operation's arguments. */
export function xpathExpression(source: string): string | undefined {
  const path = /^xpath:\s*((?:\/{1,2}[\w:-]+)+)(?:\/text\(\))?$/.exec(source)?.[1];
  const name = path?.split(/[/:]/).at(-1);
  return name && call('lookup', [call('jsonPath', ['(args)', literal(`$..${name}`)]), '0']);
}
