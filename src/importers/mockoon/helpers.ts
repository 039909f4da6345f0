import { jsonIn } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { helpers } from '../../template/helpers/all.js';
import { call, literal } from '../translation/handlebars.js';
import type { Scope } from './environment.js';
import type { Use } from './printer.js';

/** Mockoon's helpers. We have each under the same name. */
export const THEIR_HELPERS: ReadonlySet<string> = new Set(
  `if unless each with lookup repeat switch case default
  body bodyRaw queryParam queryParamRaw queryParams urlParam urlParams header headers cookie
  method ip hostname baseUrl status
  data dataRaw setData setVar getVar setGlobalVar getGlobalVar getEnvVar
  array object objectMerge oneOf someOf join slice len reverse sort sortBy filter find concat
  jsonPath jmesPath objectPath jsonParse stringify jwtHeader jwtPayload
  add subtract multiply divide modulo ceil floor round parseInt toFixed eq gt gte lt lte
  lowercase uppercase includes indexOf substr split replace replaceAll padStart padEnd newline
  base64 base64Decode base64url base64urlDecode
  now date time dateFormat isValidDate dateTimeShift
  faker int float lorem boolean title firstName lastName company domain tld email street city
  country countryCode zipcode postcode lat latitude long longitude phone color hexColor
  guid uuid ipv4 ipv6 objectId`.split(/\s+/),
);

export interface HelperSetting {
  scope: Scope;
  place: Place;
  /** A WebSocket message has no `Content-Type` to go by. */
  isMessage: boolean;
}

type Change = (use: Use, setting: HelperSetting) => Use | undefined;

const LOCAL_ISO = literal("yyyy-MM-dd'T'HH:mm:ss.SSSxxx");
const USUAL_REPEATS = 1000;

const withOption = (use: Use, key: string, value: string): Use => ({
  ...use,
  options: { [key]: value, ...use.options },
});

const withArgument = (use: Use, at: number, value: string): Use => ({
  ...use,
  args: use.args.toSpliced(at, 1, value),
});

const bucketAt =
  (at: number): Change =>
  (use, { scope: { buckets, used, losses }, place }) => {
    const known = use.known[at];
    if (known === undefined) {
      for (const { key } of buckets.all) used.add(key);
      return withArgument(use, at, buckets.computedKey(use.args[at] ?? "''"));
    }
    const bucket = buckets.find(String(known));
    if (bucket) used.add(bucket.key);
    else losses.note(place, `there is no data bucket "${known}", so it gives nothing.`);
    return bucket && withArgument(use, at, literal(bucket.key));
  };

const variable: Change = (use, { scope: { buckets } }) => {
  const [[name], [known], prefix] = [use.args, use.known, buckets.variablePrefix];
  const key =
    known === undefined ? call('concat', [literal(prefix), name]) : literal(prefix + known);
  return withArgument(use, 0, key);
};

const byContentType: Change = (use, { isMessage }) =>
  isMessage || (use.name === 'body' && use.args.length === 0)
    ? use
    : withOption(use, 'guess', 'false');

const environmentVariable: Change = (use, { scope, place }) => {
  const remedy = 'Set MOCKOVER_NAME in place of MOCKOON_NAME.';
  scope.losses.note(place, `getEnvVar reads only variables that start with MOCKOVER_. ${remedy}`);
  const [known] = use.known;
  return typeof known === 'string'
    ? withArgument(use, 0, literal(known.replace(/^MOCKOON_/, '')))
    : use;
};

// To another helper these three hand text, whatever they found, and empty text for nothing.
const GIVES_TEXT = /^\((?:body|queryParam|data)[ )]/;
const MAY_GIVE_NOTHING = /^\((?:(?:body|queryParam|data)(?:Raw)?|header|cookie|getGlobalVar)[ )]/;

const withEach = (use: Use, change: (expression: string) => string): Use => ({
  ...use,
  args: use.args.map(change),
  options: Object.fromEntries(Object.entries(use.options).map(([key, one]) => [key, change(one)])),
});

/** For a helper that keeps or compares the type of what it is given. */
const keepingTypes = (use: Use): Use =>
  withEach(use, (one) => (GIVES_TEXT.test(one) ? call('concat', ["''", one]) : one));

/** For a helper that takes empty text as 0. */
const countingFromZero = (use: Use): Use =>
  withEach(use, (one) => (MAY_GIVE_NOTHING.test(one) ? call('or', [one, '0']) : one));

const equality: Change = (use) => {
  const text = use.known.find((one) => typeof one === 'string');
  if (text === '') return { ...use, name: 'equals' };
  // Beside a mere word, no type can change the outcome.
  return text !== undefined && jsonIn(text) === undefined ? use : keepingTypes(use);
};

const CHANGES: ReadonlyMap<string, Change> = new Map(
  Object.entries<Change>({
    body: byContentType,
    bodyRaw: byContentType,
    data: bucketAt(0),
    dataRaw: bucketAt(0),
    setData: (use, setting) => bucketAt(1)(keepingTypes(use), setting),
    getGlobalVar: variable,
    setGlobalVar: (use, setting) => variable(keepingTypes(use), setting),
    setVar: keepingTypes,
    object: keepingTypes,
    array: keepingTypes,
    eq: equality,
    case: (use) => (use.known[0] === '' ? { ...use, args: ["''", 'undefined'] } : use),
    gt: countingFromZero,
    gte: countingFromZero,
    lt: countingFromZero,
    lte: countingFromZero,
    subtract: countingFromZero,
    multiply: countingFromZero,
    getEnvVar: environmentVariable,
    urlParam(use, { scope }) {
      const name = scope.params.get(String(use.known[0]));
      return name ? withArgument(use, 0, literal(name)) : use;
    },
    baseUrl: (use, { scope: { prefix } }) =>
      prefix ? { ...use, name: 'concat', args: ['(baseUrl)', literal(prefix)] } : use,
    now: (use) => (use.args.length > 0 ? use : withArgument(use, 0, LOCAL_ISO)),
    dateTimeShift: (use) => withOption(use, 'format', LOCAL_ISO),
    repeat(use) {
      const most = Math.max(0, ...use.known.map((one) => Number(one) || 0));
      return countingFromZero(most > USUAL_REPEATS ? withOption(use, 'limit', String(most)) : use);
    },
  }),
);

/** Mockoon overlooks what a helper has no use for, and gives nothing if it lacks an argument. */
function fitted(use: Use): Use | undefined {
  const helper = helpers.get(use.name);
  const words = helper?.usage.split(' ').slice(1) ?? [];
  const slots = words.filter((word) => !word.endsWith('='));
  const needed = slots.filter((slot) => !slot.includes('?')).length;
  if (use.args.length < needed && !use.isBlock) return undefined;
  const options = Object.entries(use.options).filter(
    ([key]) => words.includes(`${key}=`) || words.includes('…='),
  );
  const args = slots.at(-1)?.endsWith('…') ? use.args : use.args.slice(0, slots.length);
  return { ...use, args, options: Object.fromEntries(options) };
}

export function noteUnknown(name: string, { scope, place }: HelperSetting): undefined {
  scope.losses.note(place, `"${name}" is no helper of Mockoon's, so it prints nothing.`);
}

/** A use of one of Mockoon's helpers as an expression of ours. Nothing if it gives nothing. */
export function translateUse(given: Use, setting: HelperSetting): string | undefined {
  if (!THEIR_HELPERS.has(given.name)) return noteUnknown(given.name, setting);
  const [fit, change] = [fitted(given), CHANGES.get(given.name)];
  const use = fit && change ? change(fit, setting) : fit;
  return use && call(use.name, use.args, use.options);
}
