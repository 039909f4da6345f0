import type { ServerResponse } from 'node:http';
import { expandSettings } from '../config/expand-settings.js';
import { parseJson } from '../config/json.js';
import { Place, type Source } from '../config/place.js';
import { ConfigError, Problems, problemInText } from '../config/problems.js';
import { messageOf } from '../config/user-error.js';
import { toYaml } from '../config/write-yaml.js';
import { parseYaml } from '../config/yaml-document.js';
import { isYamlType } from '../http/bodies/formats.js';
import { HttpError } from '../http/http-error.js';
import type { MockRequest } from '../http/request.js';
import type { Scope } from '../mocks/scopes.js';
import type { Control } from './control.js';

/** One call of the admin API. Its body is loaded. */
export interface AdminCall {
  request: MockRequest;
  params: Record<string, string>;
  scope: Scope;
  control: Control;
}

export interface Reply {
  code?: number;
  headers?: Record<string, string>;
  json?: unknown;
  body?: string | Buffer;
  /** Takes over the response, whose head is sent. */
  stream?(response: ServerResponse): void;
}

export interface Route {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** As OpenAPI writes it. */
  path: string;
  answer(call: AdminCall): Reply | Promise<Reply>;
}

export const route = (method: Route['method'], path: string, answer: Route['answer']): Route => ({
  method,
  path,
  answer,
});

export const NO_CONTENT: Reply = { code: 204 };

export const wantsYaml = ({ request }: AdminCall): boolean =>
  /yaml/.test(request.header('accept') ?? '');

export const asYaml = (value: unknown): Reply => ({
  headers: { 'Content-Type': 'application/yaml; charset=utf-8' },
  body: toYaml(value),
});

/** The body, as JSON or YAML, and a source whose files must lie in the config's folder. */
export function inputOf(
  { request, control }: AdminCall,
  name: string,
): { value: unknown; source: Source } {
  const source = { name, folder: control.folder, confinedTo: control.folder };
  const text = request.body.text.replace(/\r\n?/g, '\n');
  if (!text.trim()) return { value: {}, source };
  if (!isYamlType(request.header('content-type'))) {
    try {
      return { value: parseJson(text), source };
    } catch (error) {
      throw new HttpError(
        400,
        `The body is not valid JSON (${messageOf(error)}). For YAML, send it as application/yaml.`,
      );
    }
  }
  const { value, mistakes, locate, spelling } = parseYaml(text);
  const problems = new Problems();
  for (const { position, message } of mistakes)
    problems.add(problemInText({ name, text }, position, message));
  problems.throwIfErrors();
  const located = { ...source, file: { text, locate } };
  return {
    value: expandSettings(value, new Place(located, problems), { spelling }),
    source: located,
  };
}

/** Throws a `ConfigError` about one field. */
export function refuse(source: Source, field: string, message: string): never {
  const problems = new Problems();
  new Place(source, problems).at(field).error(message);
  throw new ConfigError(problems.errors);
}

export const queryOf = ({ request }: AdminCall): { value: unknown; source: Source } => ({
  value: Object.fromEntries(request.query),
  source: { name: 'query', folder: '' },
});
