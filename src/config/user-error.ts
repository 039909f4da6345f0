/** A failure that the user can mend. Its message is the whole story, so no stack is shown. */
export class UserError extends Error {
  override readonly name: string = 'UserError';
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** The system's name for a failure, such as `ENOENT`. */
export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;
