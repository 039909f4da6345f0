import type { Failure, Mistake } from '../../admin/shapes.js';

/** An answer of the admin API outside 2xx. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly mistakes: Mistake[],
  ) {
    super(message);
  }
}

export const isRefusal = (error: unknown, status: number): boolean =>
  error instanceof Refusal && error.status === status;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** For `catch`, where something that is not there is no failure. */
export function unlessMissing(error: unknown): undefined {
  if (!isRefusal(error, 404)) throw error;
}

async function refusalOf(response: Response): Promise<Refusal> {
  const { message, errors = [] }: Partial<Failure> = await response.json().catch(() => ({}));
  return new Refusal(response.status, message ?? `Mockover answered ${response.status}.`, errors);
}

interface Call {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  signal?: AbortSignal;
}

const YAML = 'application/yaml';

/** Calls the admin API with one token, in one scope. */
export class Client {
  constructor(
    private readonly token: string,
    readonly scope: string,
  ) {}

  async fetch(path: string, call: Call = {}): Promise<Response> {
    const headers = {
      ...call.headers,
      ...(this.token && { Authorization: `Bearer ${this.token}` }),
      ...(this.scope && { 'X-Mockover-Scope': this.scope }),
    };
    const response = await fetch(path, { ...call, headers }).catch(() => {
      throw new Error('Mockover does not answer. Is it still running?');
    });
    if (!response.ok) throw await refusalOf(response);
    return response;
  }

  async get<Answer>(path: string): Promise<Answer> {
    return (await this.fetch(path)).json();
  }

  async getYaml(path: string): Promise<string> {
    return (await this.fetch(path, { headers: { Accept: YAML } })).text();
  }

  async send(method: string, path: string, json?: unknown): Promise<void> {
    const headers = { 'Content-Type': 'application/json' };
    await (await this.fetch(path, { method, headers, body: JSON.stringify(json) })).text();
  }

  async sendYaml<Answer>(method: string, path: string, body: string): Promise<Answer> {
    return (await this.fetch(path, { method, headers: { 'Content-Type': YAML }, body })).json();
  }
}
