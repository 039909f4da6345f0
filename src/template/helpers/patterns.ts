import { userRegExp } from '../../config/pattern.js';
import { printed } from '../languages/language.js';
import { COMPUTED, type Helper } from './helper.js';

export const patterns: Helper[] = [
  {
    usage: 'regexCapture text pattern default?',
    about:
      'The first group of a regular expression, or the whole match if it has none. ' +
      'The pattern must be written out.',
    example: String.raw`{{regexCapture path '/orders/(\d+)'}} {{regexCapture path 'x+' 'none'}}`,
    takesText: true,
    async prepare([, known]) {
      // A pattern that came with the request could take for ever to run.
      if (known === COMPUTED) throw new Error('its pattern must be written out, in quotes');
      const pattern = userRegExp(printed(known));
      return ([text, , fallback]) => {
        const found = pattern.exec(printed(text));
        return found ? (found[found.length > 1 ? 1 : 0] ?? '') : fallback;
      };
    },
  },
];
