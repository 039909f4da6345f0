import type { ErrorObject } from 'ajv';
import { brief, stringifyJson } from '../../config/json.js';

export type Location = 'body' | 'query' | 'headers' | 'params';

/** One way in which a request does not fit its schema. */
export interface Fault {
  location: Location;
  /** A dot path. Empty for the whole. */
  field: string;
  /** The schema's keyword, such as `required` or `minimum`. */
  code: string;
  message: string;
}

const WORDS: Record<Location, [entry: string, whole: string]> = {
  body: ['body field', 'the body'],
  query: ['query', 'the query'],
  headers: ['header', 'the headers'],
  params: ['path parameter', 'the path'],
};

function complaint({ keyword, params, message }: ErrorObject): string {
  if (params.missingProperty !== undefined) return 'is missing';
  if (/^(?:additional|unevaluated)Properties$/.test(keyword)) return 'is not allowed';
  if (keyword === 'const') return `must be ${brief(stringifyJson(params.allowedValue))}`;
  if (keyword === 'enum')
    return `must be one of ${brief(params.allowedValues.map(brief).join(', '))}`;
  return (message ?? 'is not valid').replace('NOT', 'not');
}

function faultOf(error: ErrorObject, location: Location): Fault {
  const { instancePath, params, keyword, parentSchema } = error;
  const steps = instancePath
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const named = params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty;
  const field = (named === undefined ? steps : [...steps, named]).join('.');
  const [entry, whole] = WORDS[location];
  const own = (named === undefined ? parentSchema : parentSchema?.properties?.[named])?.[
    'x-message'
  ];
  return {
    location,
    field,
    code: params.missingProperty === undefined ? keyword : 'required',
    message:
      typeof own === 'string' ? own : `${field ? `${entry} ${field}` : whole} ${complaint(error)}`,
  };
}

export function faultsFrom(errors: ErrorObject[], location: Location): Fault[] {
  // An `if` only repeats what its branch has said.
  const faults = errors
    .filter(({ keyword }) => keyword !== 'if')
    .map((one) => faultOf(one, location));
  return [...new Map(faults.map((fault) => [`${fault.field} ${fault.message}`, fault])).values()];
}
