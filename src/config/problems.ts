import { excerptAt, type Position } from './excerpt.js';
import { UserError } from './user-error.js';

/** One mistake or doubt in a config. */
export interface Problem {
  severity: 'error' | 'warning';
  /** `file:line:column`, or the path of the value where there is no file. */
  where: string;
  message: string;
  /** The path of the value, as in `response.headers.Accept[0]`. */
  field?: string;
  position?: Position;
  /** The lines around the spot, with a caret under it. */
  excerpt?: string;
}

export function problemInText(
  file: { name: string; text: string },
  position: Position,
  message: string,
  severity: Problem['severity'] = 'error',
): Problem {
  const where = `${file.name}:${position.line}:${position.column}`;
  return { severity, where, message, position, excerpt: excerptAt(file.text, position) };
}

export function formatProblem({ severity, where, message, excerpt }: Problem): string {
  if (severity === 'warning') return `${where}  warning: ${message}`;
  return excerpt ? `${where}  ${message}\n\n${excerpt}` : `${where}  ${message}`;
}

const MAX_SHOWN = 50;

/** Thrown when a config cannot be served. The message lists the mistakes, each with its place. */
export class ConfigError extends UserError {
  override readonly name = 'ConfigError';

  constructor(readonly problems: Problem[]) {
    const shown = problems.slice(0, MAX_SHOWN).map(formatProblem);
    const more = problems.length - shown.length;
    super([...shown, ...(more > 0 ? [`…and ${more} more.`] : [])].join('\n\n'));
  }
}

/** Gathers all that is wrong with a config, so that one run reports everything. */
export class Problems {
  // Keyed, because a YAML anchor or a file included twice meets the same mistake again.
  readonly #found = new Map<string, Problem>();

  readonly #muted = new Set<string>();

  /** The errors that were let pass as warnings. */
  readonly excused: Problem[] = [];

  add(problem: Problem): void {
    if (this.#muted.has(problem.where)) return;
    this.#found.set(`${problem.where} ${problem.message}`, problem);
  }

  /** Drops later problems at a spot, because they would only follow from one already reported. */
  mute(where: string): void {
    this.#muted.add(where);
  }

  get errors(): Problem[] {
    return this.#sorted('error');
  }

  get warnings(): Problem[] {
    return this.#sorted('warning');
  }

  throwIfErrors(): void {
    const { errors } = this;
    if (errors.length > 0) throw new ConfigError(errors);
  }

  #sorted(severity: Problem['severity']): Problem[] {
    return [...this.#found.values()]
      .filter((problem) => problem.severity === severity)
      .sort((a, b) => a.where.localeCompare(b.where, 'en', { numeric: true }));
  }
}

/** For one part of another tool's file, whose mistakes must not keep the rest from being served. */
export class Excusing extends Problems {
  constructor(
    private readonly all: Problems,
    private readonly consequence: string,
  ) {
    super();
  }

  override add(problem: Problem): void {
    if (problem.severity === 'warning') {
      this.all.add(problem);
      return;
    }
    const message = `${problem.message} ${this.consequence}`;
    // The first is the cause, and the others mostly follow from it.
    if (this.excused.push(problem) === 1)
      this.all.add({ ...problem, severity: 'warning', message });
  }
}
