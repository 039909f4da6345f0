import * as z from 'zod';
import { expecting, list, names, section } from './structures.js';
import {
  choice,
  data,
  flag,
  nonEmpty,
  ownRegex,
  regex,
  type Scalar,
  templatedNumber,
  text,
} from './values.js';

const valueType = choice(
  'int',
  'integer',
  'number',
  'uuid',
  'date',
  'boolean',
  'string',
  'array',
  'object',
  'null',
);
export type ValueType = z.output<typeof valueType>;

const operators = {
  equals: data.optional().describe('Equal as text; a map or list is compared by structure.'),
  contains: text.optional(),
  regex: regex.optional().describe('Matches anywhere, unless anchored with ^ and $.'),
  glob: text.optional().describe('The whole value, with *, ?, [a-z] and {a,b}.'),
  'one-of': list(text).optional(),
  exists: flag.optional(),
  type: valueType.optional(),
  gt: templatedNumber.optional(),
  gte: templatedNumber.optional(),
  lt: templatedNumber.optional(),
  lte: templatedNumber.optional(),
};
type Operators = z.ZodObject<typeof operators>;

// Written out because a type that refers to itself cannot be inferred.
export type Filter = z.output<Operators> & { not?: Filter | undefined };
export type FilterInput =
  Scalar | RegExp | null | (z.input<Operators> & { not?: FilterInput | undefined });

const plain = z.union([text, z.null()]).transform((equals) => ({ equals }));
const matching = ownRegex.transform((own) => ({ regex: own }));
const FORMS = expecting('a value, or a filter such as {contains: …} or {one-of: […]}');

const not = z.lazy((): z.ZodType<Filter, FilterInput> => filter).optional();

export const filter: z.ZodType<Filter, FilterInput> = z
  .union([plain, matching, section('a filter', () => ({ ...operators, not }))], FORMS)
  .meta({ id: 'filter' });

export const xpathFilter = z
  .union(
    [nonEmpty('an XPath').transform((path) => ({ [path]: { exists: true } })), names(filter)],
    expecting('an XPath, or a map of XPaths to filters'),
  )
  .describe('An XPath that must find something, or XPaths to filter.');

const bodyRules = section('a body filter', () => ({
  ...operators,
  not,
  fields: names(filter).optional().describe('Dot path or JSONPath to filter.'),
  xpath: xpathFilter.optional(),
}));

export type BodyFilter = z.output<typeof bodyRules>;

export const bodyFilter: z.ZodType<BodyFilter, Scalar | RegExp | z.input<typeof bodyRules>> =
  z.union([text.transform((equals) => ({ equals })), matching, bodyRules], FORMS);

const graphqlRules = section('a GraphQL filter', () => ({
  operation: filter.optional().describe("The operation's name."),
  type: choice('query', 'mutation', 'subscription').optional(),
  field: filter.optional().describe('A top-level field that it selects.'),
  query: filter.optional().describe('The text of the document.'),
  variables: names(filter).optional().describe('Dot path or JSONPath to filter.'),
}));

export type GraphqlFilter = z.output<typeof graphqlRules>;

export const graphqlFilter: z.ZodType<GraphqlFilter, Scalar | z.input<typeof graphqlRules>> =
  z.union(
    [text.transform((equals) => ({ operation: { equals } })), graphqlRules],
    expecting("an operation's name, or a map with operation, type, field, query or variables"),
  );

const certificateRules = section(
  'a certificate filter',
  () => ({
    cn: filter.optional().describe("The subject's common name."),
    ou: filter.optional().describe('An organisational unit.'),
    o: filter.optional().describe('The organisation.'),
    dns: filter.optional().describe('An alternative name of this kind.'),
    email: filter.optional(),
    ip: filter.optional(),
    uri: filter.optional(),
    issuer: filter.optional().describe("The issuer's common name."),
    serial: filter.optional(),
    fingerprint: filter.optional().describe('SHA-256, in lower-case hex.'),
    verified: flag.optional().describe('Whether a trusted CA issued it.'),
    exists: flag.optional(),
  }),
  { san: 'Put "dns", "email", "ip" or "uri" right under "client-cert".' },
);

export type CertificateFilter = z.output<typeof certificateRules>;

export const clientCertFilter: z.ZodType<
  CertificateFilter,
  Scalar | z.input<typeof certificateRules>
> = z.union(
  [text.transform((equals) => ({ cn: { equals } })), certificateRules],
  expecting('a common name, or a map with cn, ou, o, dns and the like'),
);
