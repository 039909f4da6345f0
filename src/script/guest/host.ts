import type { Gate } from '../protocol.js';
import { exactStringify, parseMarked } from './json.js';

/** Calls out of the sandbox. The arguments and the answer are copied as JSON. */
export type Host = (name: string, ...args: unknown[]) => unknown;

export function hostBehind({ call, mark }: Gate): Host {
  const stringify = exactStringify(mark);
  return (name, ...args) => {
    const given = stringify(args);
    let json: string | undefined;
    try {
      json = call(name, given);
    } catch (error) {
      // An error from outside has no stack trace, and so no line of the script.
      const { name: kind, message } = error as Error;
      throw kind === 'SyntaxError' ? new SyntaxError(message) : new Error(message);
    }
    return json === undefined ? undefined : parseMarked(json, mark);
  };
}
