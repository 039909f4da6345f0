import type { Element } from '@xmldom/xmldom';
import type { FaultConfig } from '../../config/schema/soap.js';
import { SOAP_11, SOAP_12, type Version, versionOf } from './envelope.js';
import { childrenOf, escaped, withoutDeclaration } from './xml.js';

/** A request that the service cannot take. The message is for its sender. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly code: 'Client' | 'VersionMismatch' = 'Client',
  ) {
    super(message);
  }
}

/** SOAP's own codes, as 1.1 and 1.2 name them. */
const CLASSES = [
  ['Client', 'Sender'],
  ['Server', 'Receiver'],
  ['VersionMismatch', 'VersionMismatch'],
  ['MustUnderstand', 'MustUnderstand'],
  ['Client', 'DataEncodingUnknown'],
];

interface Code {
  /** Absent if the code is the service's own from its start. */
  names: string[] | undefined;
  prefix: string | undefined;
  subcodes: string[];
}

export function parseCode(code = 'Server'): Code {
  const [dotted = '', prefix] = code.split(':').reverse();
  const steps = dotted.split('.');
  const names = CLASSES.find((both) => both.includes(steps[0] ?? ''));
  // Whatever prefix stands before one of SOAP's own codes means the envelope's.
  if (names) return { names, prefix: undefined, subcodes: steps.slice(1) };
  return { names, prefix, subcodes: steps };
}

const optional = (name: string, xml: string | undefined): string =>
  xml ? `<${name}>${xml}</${name}>` : '';

function ownCode(element: string, name: string, prefix = 'app', namespace?: string): string {
  if (!namespace) return `<${element}>${name}</${element}>`;
  return `<${element} xmlns:${prefix}="${escaped(namespace)}">${prefix}:${name}</${element}>`;
}

/** The `Fault` element, for the Body. */
export function faultXml(version: Version, fault: FaultConfig): string {
  const { names, prefix, subcodes } = parseCode(fault.code);
  const message = escaped(fault.message ?? fault.code ?? 'Server');
  const [actor, detail] = [escaped(fault.actor ?? ''), withoutDeclaration(fault.detail ?? '')];
  if (version === SOAP_11) {
    const code = names
      ? `<faultcode>soap:${[names[0], ...subcodes].join('.')}</faultcode>`
      : ownCode('faultcode', subcodes.join('.'), prefix, fault.namespace);
    const rest = optional('faultactor', actor) + optional('detail', detail);
    return `<soap:Fault>${code}<faultstring>${message}</faultstring>${rest}</soap:Fault>`;
  }
  const nested = subcodes.reduceRight(
    (inner, name) =>
      optional('soap:Subcode', ownCode('soap:Value', name, prefix, fault.namespace) + inner),
    '',
  );
  const parts = [
    `<soap:Code><soap:Value>soap:${names?.[1] ?? 'Receiver'}</soap:Value>${nested}</soap:Code>`,
    `<soap:Reason><soap:Text xml:lang="en">${message}</soap:Text></soap:Reason>`,
    optional('soap:Role', actor),
    optional('soap:Detail', detail),
  ];
  return `<soap:Fault>${parts.join('')}</soap:Fault>`;
}

/** SOAP 1.1, section 6.2, and SOAP 1.2 part 2, section 7.5.2.2. */
export const statusOfCode = (version: Version | undefined, code: string | undefined): number =>
  version === SOAP_12 && parseCode(code).names?.[1] === 'Sender' ? 400 : 500;

/** The status for content that is a fault written out. Nothing for other content. */
export function statusOfContent([first]: Element[]): number | undefined {
  if (first?.localName !== 'Fault' || !versionOf(first)) return undefined;
  const [value] = childrenOf(childrenOf(first, 'Code')[0], 'Value');
  return statusOfCode(versionOf(first), value?.textContent?.trim());
}
