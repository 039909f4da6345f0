import { jsonIn } from '../../config/json.js';
import { printed, Spelled } from '../languages/language.js';
import { effect, type Helper, helper, numberFrom } from './helper.js';

const PREFIX = 'MOCKOVER_';

export const variables: Helper[] = [
  effect(
    'setVar name value',
    'Keeps a value for the rest of this request, as `@name`.',
    "{{setVar 'n' (add 1 2)}}{{@n}}",
    ([name, value], { call }) => {
      call.variables ??= new Map();
      call.variables.set(printed(name), value);
    },
  ),
  {
    ...effect(
      'capture name text',
      'As `setVar`, for the text of a block. Text that is JSON is kept as that value.',
      "{{#capture 'ids'}}[{{#repeat 3}}{{@index}}{{/repeat}}]{{/capture}}{{len @ids}}",
      ([name, text], { call }) => {
        const [written, parsed] = [printed(text), jsonIn(printed(text))];
        call.variables ??= new Map();
        call.variables.set(
          printed(name),
          parsed === undefined ? text : new Spelled(parsed, written),
        );
      },
    ),
    wraps: true,
    wrapsAfter: 1,
  },
  helper(
    'getVar name',
    'A value of `setVar`, by a name that may be computed.',
    "{{setVar 'a1' 'x'}}{{getVar (concat 'a' 1)}}",
    ([name], { call }) => call.variables?.get(printed(name)),
  ),
  helper(
    'getEnvVar name default?',
    `An environment variable. Only those that start with \`${PREFIX}\` can be read; the prefix may be left out.`,
    "{{getEnvVar 'REGION' 'eu'}}",
    ([name, fallback]) => process.env[PREFIX + printed(name).replace(/^MOCKOVER_/, '')] ?? fallback,
  ),
  effect(
    'status code',
    'Sets the status of the answer.',
    "{{#unless (body 'email')}}{{status 422}}no email{{/unless}}",
    ([given], { call }) => {
      const code = numberFrom(given);
      if (!Number.isInteger(code) || code < 200 || code > 599) {
        throw new Error(`${code} is no status code from 200 to 599`);
      }
      call.code = code;
    },
  ),
];
