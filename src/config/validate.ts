import type * as z from 'zod';
import { isMap } from './json.js';
import { type KeyPath, Place, type Source } from './place.js';
import { Problems } from './problems.js';
import { AS_FIRST_FORM, kindOfObject } from './schema/structures.js';

type Issue = z.core.$ZodIssue;

const SECRET_NAME = /authorization|cookie|token|secret|password|key$|^proxy$/i;

/** Whether the value under this name may be a credential, and so must not be echoed. */
export const isSecretName = (name: string): boolean => SECRET_NAME.test(name);

export const isSecretCookie = (name: string): boolean =>
  /sess|sid|auth|jwt/i.test(name) || isSecretName(name);

function valueAt(input: unknown, path: KeyPath): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown>)?.[key], input);
}

function show(value: unknown, key: string): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object') return `a ${kindOfObject(value) ?? 'map'}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'string') return String(value);
  if (isSecretName(key)) return 'something else';
  const shown = value.replace(/\/\/[^/]*@/, '//…@');
  return JSON.stringify(shown.length > 60 ? `${shown.slice(0, 60)}…` : shown);
}

function wrongValue(path: KeyPath, value: unknown, expected: string, hint?: string): string {
  const key = path.findLast((step) => typeof step === 'string') ?? '';
  if (value === undefined) return `"${key}" is missing. It must be ${expected}.`;
  const listed = typeof path.at(-1) === 'number' ? 'each entry of ' : '';
  const subject = key ? `${listed}"${key}"` : 'this';
  return `${subject} must be ${expected}, not ${show(value, key)}.${hint ? ` ${hint}` : ''}`;
}

/** Of a union's forms, the one that the user meant: it got past the first look, or has a hint. */
function meantForm({ errors: forms, message }: z.core.$ZodIssueInvalidUnion): Issue[] | undefined {
  const isTelling = (issue: Issue): boolean =>
    issue.path.length > 0 || (issue.code === 'custom' && issue.params?.hint);
  const first = message === AS_FIRST_FORM ? forms[0] : undefined;
  return forms.find((issues) => issues.some(isTelling)) ?? first;
}

/** Reports the issues, and returns the paths of the values at fault. */
function report(issues: Issue[], input: unknown, place: Place, base: KeyPath = []): KeyPath[] {
  return issues.flatMap((issue) => {
    const path = [...base, ...issue.path];
    const meant = issue.code === 'invalid_union' ? meantForm(issue) : undefined;
    if (meant) return report(meant, input, place, path);

    const at = place.at(...path);
    const params = issue.code === 'custom' ? issue.params : undefined;
    if (issue.code === 'invalid_key') {
      at.error(`"${String(path.at(-1))}" is no valid name. ${issue.issues[0]?.message}`, 'key');
    } else if (issue.code === 'custom' && !params?.expected) {
      at.error(issue.message, params?.isKey ? 'key' : 'value');
    } else {
      const expected = params?.expected ?? issue.message;
      at.error(wrongValue(at.path, valueAt(input, path), expected, params?.hint));
    }
    return [path];
  });
}

/** A copy without the value at `path`. A list goes whole, since its entries must keep their index. */
function without(input: unknown, [key, ...rest]: KeyPath): unknown {
  if (key === undefined) return undefined;
  if (Array.isArray(input)) {
    const entry = without(input[key as number], rest);
    return entry === undefined ? undefined : input.with(key as number, entry);
  }
  if (!isMap(input)) return input;
  const { [key as string]: value, ...others } = input;
  const remains = without(value, rest);
  return remains === undefined ? others : { ...others, [key]: remains };
}

/** zod compiles each schema at its first use, which pays only for a large config. */
const COMPILE_AFTER = 200;
let checks = 0;

/**
 * Checks a value and reports its mistakes. Where it can, it still returns the sound part, so that
 * the mistakes which only compiling finds are reported in the same run.
 */
export function validate<Output>(
  schema: z.ZodType<Output>,
  input: unknown,
  place: Place,
): Output | undefined {
  const result = schema.safeParse(input, { jitless: ++checks < COMPILE_AFTER });
  if (result.success) return result.data;
  const faults = report(result.error.issues, input, place);
  return schema.safeParse(faults.reduce(without, input)).data;
}

/** Throws a `ConfigError` unless the value fits. */
export function checked<Output>(
  schema: z.ZodType<Output>,
  { value, source }: { value: unknown; source: Source },
): Output {
  const problems = new Problems();
  const output = validate(schema, value, new Place(source, problems));
  problems.throwIfErrors();
  return output as Output;
}
