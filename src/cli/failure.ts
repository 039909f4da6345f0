import { UserError } from '../config/user-error.js';

/** A user's mistake is told in its message. Anything else is ours, and shows its stack. */
export const describeFailure = (error: unknown): string =>
  error instanceof UserError ? error.message : String((error as Error | undefined)?.stack ?? error);
