import { MustacheError } from '../../mustache/parse.js';
import { holds, renderMustache } from '../../mustache/render.js';

interface Options {
  type?: string;
  partials?: Record<string, string>;
}

function mustache(text: unknown, data: unknown, { type, partials }: Options = {}): string {
  if (typeof text !== 'string')
    throw new TypeError(`a Mustache template must be a text, not ${JSON.stringify(text)}`);
  const partial = (name: string) => (holds(partials, name) ? partials[name] : undefined);
  try {
    return renderMustache(text, data, { type, partial });
  } catch (error) {
    if (!(error instanceof MustacheError)) throw error;
    throw new SyntaxError(`the Mustache template is not valid: ${error.message}`);
  }
}

export const create = (): unknown => mustache;
