import type { JsonMap } from '../../config/json.js';
import { errorResponse } from '../../config/stand-in.js';
import { child, entriesOf } from '../translation/part.js';
import type { Description } from './description.js';
import type { Part } from './part.js';
import { accepts, asksFor, asksForAny, asksForOther, codesOf, spellingsOf } from './preferences.js';
import { type Status, type Variant, variantsOf } from './variants.js';

interface Documented extends Status {
  /** A pattern for the values of `Prefer: code=` that choose it. */
  codes: string;
  variants: Variant[];
}

/** The lowest success is the usual answer. `default` stands for one only where none is listed. */
const rankOf = (name: string): string =>
  name === 'default' ? '3~' : name === '304' ? '3~~' : name;

/** The usual one comes first. */
function statusesOf(operation: Part, { references, losses }: Description): Status[] {
  const responses = references.follow(child(operation, 'responses'));
  const named = entriesOf(responses).flatMap(([key, part]) => {
    const name = /^default$/i.test(key) ? 'default' : key.trim().toUpperCase();
    if (/^(?:[2-5](?:\d\d|XX)|default)$/.test(name)) return [{ name, part }];
    if (!key.startsWith('x-'))
      losses.note(part.place, `"${key}" is no status from 200 to 599, so it is left out.`);
    return [];
  });
  if (named.length === 0) return [{ name: '200', code: 200, part: child(responses, '200') }];
  return named
    .sort((a, b) => (rankOf(a.name) < rankOf(b.name) ? -1 : 1))
    .map(({ name, part }, at) => {
      const code = name === 'default' ? (at === 0 ? 200 : 500) : Number(name.replace('XX', '00'));
      return { name, code, part };
    });
}

function conditionOf(variant: Variant, { codes, variants }: Documented, isUsual: boolean): string {
  const { type = '', example } = variant;
  const preferred = variants[0]?.type ?? '';
  const acceptance = type === preferred ? [] : [accepts(type, preferred)];
  const noOtherCode = `not ${asksForOther('code', codes)}`;
  const ways: string[][] = [];
  if (example !== undefined) {
    const hasRival = variants.some((one) => one.type === preferred && one.example === example);
    ways.push([
      asksFor('example', spellingsOf(example)),
      noOtherCode,
      ...(hasRival ? acceptance : []),
    ]);
  }
  if (variants.find((one) => one.type === variant.type) === variant) {
    const code = isUsual ? noOtherCode : asksFor('code', codes);
    ways.push([code, `not ${asksForAny('example')}`, ...acceptance]);
  }
  return ways.map((parts) => parts.join(' && ')).join(' || ');
}

function nameOf({ type, example }: Variant, { name, variants }: Documented): string {
  return [name, example?.trim(), type !== variants[0]?.type && type].filter(Boolean).join(' ');
}

/** For a preference that none of the responses before it has met. */
function refusalOf(all: Documented[], usual: Documented): JsonMap {
  const choices = all.map(({ name, variants }) => {
    const examples = new Set(variants.flatMap(({ example }) => example ?? []));
    return `code=${name}${examples.size > 0 ? ` (example=${[...examples].join(', ')})` : ''}`;
  });
  const message = `The Prefer header asks for a response that this operation lacks. It has ${choices.join('; ')}.`;
  const example = usual.variants[0]?.example;
  const otherExample =
    example === undefined ? asksForAny('example') : asksForOther('example', spellingsOf(example));
  return {
    when: `${asksForOther('code', usual.codes)} || ${otherExample}`,
    ...errorResponse(400, 'No Such Response', message),
  };
}

/** Every documented answer, chosen by `Prefer` and `Accept`. The last is the usual one. */
export function responsesOf(operation: Part, description: Description): JsonMap[] {
  const statuses = statusesOf(operation, description);
  const names = statuses.map(({ name }) => name);
  const all = statuses.map((status) => ({
    ...status,
    codes: codesOf(status.name, names),
    variants: variantsOf(status, operation, description),
  }));
  const usual = all[0] as Documented;
  const first = usual.variants[0] as Variant;
  const chosen = all.flatMap((status) => {
    const isPreferred = ({ type }: Variant): number => Number(type === status.variants[0]?.type);
    return status.variants
      .filter((variant) => variant !== first)
      .sort((a, b) => isPreferred(a) - isPreferred(b))
      .map((variant) => {
        const when = conditionOf(variant, status, status === usual);
        // The usual answer stands last, and still has the first claim to the name of its example.
        const isOutranked =
          status !== usual && first.example !== undefined && variant.example === first.example;
        return {
          name: nameOf(variant, status),
          when: isOutranked ? `${asksFor('code', status.codes)} && (${when})` : when,
          ...variant.response,
        };
      });
  });
  return [...chosen, refusalOf(all, usual), { name: nameOf(first, usual), ...first.response }];
}
