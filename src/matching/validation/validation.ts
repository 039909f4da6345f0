import { isMap, type JsonMap, looksLikeJson, withPlainNumbers } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { ValidationConfig } from '../../config/schema/validation.js';
import { isFormType, isXmlType } from '../../http/bodies/formats.js';
import { headerNames, isJsonType, mediaType } from '../../http/headers.js';
import { queryMap } from '../../http/query-value.js';
import type { MockRequest } from '../../http/request.js';
import { type Fault, faultsFrom, type Location } from './faults.js';
import { compileSchema, type SchemaSetting } from './schema.js';

/** Every way in which a value does not fit. */
type Check = (value: unknown) => Fault[];

async function compileCheck(
  schema: string | JsonMap,
  location: Location,
  setting: SchemaSetting,
): Promise<Check> {
  const fits = await compileSchema(schema, setting);
  // The copy also keeps the validator's conversions from reaching templates.
  return (value) =>
    !fits || fits(withPlainNumbers(value)) ? [] : faultsFrom(fits.errors ?? [], location);
}

function withLowerNames({ properties, required, ...schema }: JsonMap): JsonMap {
  const lower = (name: unknown): string => String(name).toLowerCase();
  return {
    ...schema,
    properties: isMap(properties)
      ? Object.fromEntries(Object.entries(properties).map(([name, one]) => [lower(name), one]))
      : properties,
    required: Array.isArray(required) ? required.map(lower) : required,
  };
}

function headersOf(request: MockRequest): JsonMap {
  const names = headerNames(request.headers).map((name) => name.toLowerCase());
  return Object.fromEntries(
    names
      .filter((name) => !name.startsWith(':'))
      .map((name) => [name, request.headerValues(name).join(', ')]),
  );
}

const PARTS = {
  params: (request) => request.params,
  query: queryMap,
  headers: headersOf,
} satisfies Record<string, (request: MockRequest) => JsonMap>;

const bodyFault = (code: string, fault: string): Fault => ({
  location: 'body',
  field: '',
  code,
  message: `the body ${fault}`,
});

/** Whether every value in the request's body is text, as in a form. */
function hasTextFields(request: MockRequest): boolean {
  const type = request.header('content-type');
  if (mediaType(type) === 'multipart/form-data') return true;
  return (isFormType(type) || isXmlType(type)) && !looksLikeJson(request.body.text);
}

/** Gives a check for a value that was made from the request's body. */
export async function compileBodyCheck(
  schema: string | JsonMap,
  place: Place,
  watched: Set<string>,
): Promise<(request: MockRequest, value: unknown) => Fault[]> {
  const typed = await compileCheck(schema, 'body', { place, watched, isText: false });
  const text = await compileCheck(schema, 'body', { place, watched, isText: true });
  return (request, value) => (hasTextFields(request) ? text : typed)(value);
}

/** What a body's schema says about the bodies that it does not apply to. */
function exemption(schema: string | JsonMap): (request: MockRequest) => boolean {
  const { 'x-optional': isOptional, 'x-unchecked-types': types = [] } = isMap(schema) ? schema : {};
  const starts = [types].flat().map((type) => String(type).replace(/\*.*/, ''));
  return (request) => {
    if (!request.body.text) return isOptional === true;
    const type = mediaType(request.header('content-type'));
    // A range such as */* stands for the types that the schema is not about.
    const isInRange = (start: string): boolean =>
      /(?:^|\/)$/.test(start) && type.startsWith(start) && !isJsonType(type);
    return starts.some((start) => start === type || isInRange(start));
  };
}

async function onBody(
  ...given: Parameters<typeof compileBodyCheck>
): Promise<(request: MockRequest) => Fault[]> {
  const check = await compileBodyCheck(...given);
  const isExempt = exemption(given[0]);
  return (request) => {
    const { body } = request;
    if (isExempt(request)) return [];
    if (!body.text) {
      // A mock for every method should still answer those that have no body.
      if (request.isRead || request.method === 'DELETE') return [];
      const missing = check(request, {}).filter(({ code }) => code === 'required');
      return missing.length > 0 ? missing : [bodyFault('required', 'is missing')];
    }
    if (isJsonType(request.header('content-type')) && body.value === body.text) {
      return [bodyFault('syntax', 'is not valid JSON')];
    }
    return check(request, body.value);
  };
}

/** Gives a function that lists every fault of a request, whose body must be loaded. */
export async function compileValidation(
  config: ValidationConfig,
  place: Place,
  watched: Set<string>,
): Promise<(request: MockRequest) => Fault[]> {
  const checks: ((request: MockRequest) => Fault[])[] = [];
  for (const location of ['params', 'query', 'headers'] as const) {
    const schema = config[location];
    if (!schema) continue;
    const setting = { place: place.at(location), watched, isText: true };
    const check = await compileCheck(
      schema,
      location,
      location === 'headers' ? { ...setting, adjust: withLowerNames } : setting,
    );
    checks.push((request) => check(PARTS[location](request)));
  }
  if (config.body) checks.push(await onBody(config.body, place.at('body'), watched));
  return (request) => checks.flatMap((check) => check(request));
}
