import * as z from 'zod';
import { filter, xpathFilter } from './filter.js';
import { messageWith } from './message.js';
import { atMostOne, expecting, names, oneOrMore, section } from './structures.js';
import { filePath, leaf, nonEmpty, type Scalar, statusCode, text } from './values.js';

const faultCode = leaf<string>({
  expected: 'a fault code such as Client, Server or Client.InvalidInput',
  json: { type: 'string' },
  read: (given) =>
    /^(?:[a-z_][\w-]*:)?[a-z_][\w-]*(?:\.[\w-]+)*$/i.test(given) ? given : undefined,
});

const wholeFault = section(
  'a SOAP fault',
  () => ({
    code: faultCode.optional().describe('Client or Server, then any subcodes. Default: Server.'),
    namespace: nonEmpty('a namespace').optional().describe("Of the service's own codes."),
    message: text.optional(),
    detail: text.optional().describe('XML.'),
    actor: text.optional().describe('The URI of who failed.'),
    status: statusCode.optional().describe('Default: 500, or 400 for a Sender fault in SOAP 1.2.'),
  }),
  { faultcode: 'Use "code".', faultstring: 'Use "message".', reason: 'Use "message".' },
);

export type FaultConfig = z.output<typeof wholeFault>;

const fault: z.ZodType<FaultConfig, Scalar | z.input<typeof wholeFault>> = z.union(
  [text.transform((message) => ({ message })), wholeFault],
  expecting('a message, or a map with "code" and "message"'),
);

const entry = messageWith(
  'a SOAP operation',
  () => ({
    action: nonEmpty('a SOAP action').optional().describe('An action that asks for the operation.'),
    xpath: xpathFilter.optional(),
    args: names(filter).optional().describe('Dot path or JSONPath to filter.'),
    header: text.optional().describe("XML for the envelope's Header."),
    fault: fault.optional().describe('Answer with a fault.'),
  }),
  {
    match: 'The filters are "xpath", "args" and "when".',
    body: 'The content goes in "template", and filters go in "xpath" or "args".',
    headers: 'HTTP headers go beside "soap". XML for the envelope goes in "header".',
    soapAction: 'Use "action".',
    'soap-action': 'Use "action".',
  },
);

export type EntryConfig = z.output<typeof entry>;

export const soap = section(
  '"soap"',
  () => ({
    wsdl: text.optional().describe('The text of the WSDL, which is served at ?wsdl.'),
    'wsdl-file': filePath.optional().describe('A file that holds the WSDL.'),
    operations: names(oneOrMore(entry))
      .optional()
      .describe('By name: an answer, or a list where the first whose filters hold answers.'),
  }),
  { path: 'It belongs on the mock.' },
).superRefine(atMostOne(['wsdl', 'wsdl-file'], '"soap"'));

export type SoapConfig = z.output<typeof soap>;
