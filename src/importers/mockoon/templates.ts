import type * as AST from '@handlebars/ast';
import { Place } from '../../config/place.js';
import { Problems } from '../../config/problems.js';
import { isJsonType } from '../../http/headers.js';
import { helpers } from '../../template/helpers/all.js';
import { SLOT } from '../../template/languages/choose.js';
import { parseTemplate } from '../../template/parse.js';
import { outlineOf } from '../../template/statements.js';
import { call } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import type { Scope } from './environment.js';
import { type HelperSetting, noteUnknown, THEIR_HELPERS, translateUse } from './helpers.js';
import { Printer, type Rewrite, type Spot } from './printer.js';

/** Where a template's output lands. */
export interface Landing {
  /** The `Content-Type`, for a body that has one. */
  type?: string | undefined;
  isMessage?: boolean;
  /** Whether a lone expression is wanted for its value, and not for its text. */
  isValue?: boolean;
}

/** Their lists print as JavaScript prints them: `a,b`. */
const MAY_GIVE_A_LIST =
  /^(?:bodyRaw|queryParamRaw|dataRaw|array|someOf|split|slice|sort|reverse|filter)$/;
const BUILDS_JSON = /^\(concat (?:'[[{"]|"[[{])/;
const NEVER_ESCAPED = /^(?:data|base64.*)$/;

const AS_WRITTEN: Rewrite = {
  isHelper: (name) => THEIR_HELPERS.has(name),
  use: ({ name, args, options }) => call(name, args, options),
  field: (path) => path,
  value: (expression) => ({ expression, isRaw: false }),
  isRawBlock: () => false,
  blockEnd: () => '',
};

function parsed(text: string, place: Place): AST.Program {
  const problems = new Problems();
  const found = parseTemplate(text, new Place({ name: 'template', folder: '.' }, problems));
  if (found) return found.program;
  throw new Untranslatable(place, problems.errors[0]?.message ?? 'this is no template.');
}

/** What a template is as a whole. */
interface Whole {
  type: string;
  /** Whether its own text is JSON. */
  isJson: boolean;
  /** Whether it has no text of its own. */
  isAlone: boolean;
  isUnescaped: boolean;
}

/** Mockoon puts no quotes around text. We do only where JSON would break without them. */
function printedAt(given: string, spot: Spot, whole: Whole): ReturnType<Rewrite['value']> {
  const { name = '', isInQuotes, isInBrackets, isPiece } = spot;
  const { type, isJson, isAlone, isUnescaped } = whole;
  const isJsonValue = isJson && !isInQuotes;
  const isInText = isJson ? isInQuotes || isInBrackets : !(isAlone && isJsonType(type));
  const isJoined = MAY_GIVE_A_LIST.test(name) && isInText && (name !== 'someOf' || isJson);
  const isSpliced =
    isJoined || isPiece || (name === 'join' && isInBrackets) || BUILDS_JSON.test(given);
  const isSafe = NEVER_ESCAPED.test(name) && !isJson && type !== '';
  const isRaw = isUnescaped || isSafe || (isJsonValue && isSpliced);
  if (name === 'stringify' && !isJsonValue)
    return { expression: `${given.slice(0, -1)} quote=false)`, isRaw };
  return {
    expression: isJoined && name !== 'someOf' ? call('join', [given, "','"]) : given,
    isRaw,
  };
}

function rewriteFor(program: AST.Program, landing: Landing, setting: HelperSetting): Rewrite {
  const { type = '', isValue } = landing;
  const ownText = outlineOf(program).replaceAll(SLOT, '').trim();
  const isJson = /^[[{"]/.test(ownText);
  const isAlone = ownText === '';
  // Many environments call everything JSON. Quotes around a value would spoil what is not.
  const isUnescaped = isJsonType(type) ? !isJson : isAlone && /xml|csv|script/.test(type);
  const whole = { type, isJson, isAlone, isUnescaped };
  return {
    isHelper: AS_WRITTEN.isHelper,
    use: (use) => translateUse(use, setting),
    field(path, head, hasContext) {
      if (!hasContext) return noteUnknown(path, setting);
      return helpers.has(head) ? `this.${path}` : path;
    },
    value: (given, spot) =>
      isAlone && isValue ? { expression: given, isRaw: false } : printedAt(given, spot, whole),
    isRawBlock: (name) => isUnescaped && name.startsWith('base64'),
    blockEnd: ({ name, options }, last) =>
      name === 'repeat' && options.comma !== 'false' && !isJson && !/\n\s*$/.test(last) ? '\n' : '',
  };
}

/** One of Mockoon's templates as one of ours. If nothing in it differs, it stays as it is. */
export function translateTemplate(
  text: string,
  place: Place,
  scope: Scope,
  landing: Landing = {},
): string {
  if (!text.includes('{{')) return text;
  const program = parsed(text, place);
  const setting = { scope, place, isMessage: landing.isMessage === true };
  try {
    const ours = new Printer(rewriteFor(program, landing, setting)).print(program);
    return ours === new Printer(AS_WRITTEN).print(program) ? text : ours;
  } catch (error) {
    if (error instanceof RangeError) throw new Untranslatable(place, 'this is nested too deeply.');
    throw error instanceof SyntaxError ? new Untranslatable(place, error.message) : error;
  }
}
