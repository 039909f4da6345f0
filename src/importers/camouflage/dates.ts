import { call, literal } from '../translation/handlebars.js';
import { knownText, type Use, type Value } from './values.js';

/** Tokens and what they are in date-fns: `a` is spelt alike, and `a=b` is not. */
function dialect(literals: RegExp, table: string): (pattern: string) => string {
  const tokens = new Map(
    table.split(/\s+/).map((entry) => {
      const [theirs = '', ours = theirs] = entry.split('=');
      return [theirs, ours];
    }),
  );
  const longestFirst = [...tokens.keys()].sort((a, b) => b.length - a.length);
  const token = new RegExp(`${literals.source}|${longestFirst.join('|')}|.`, 'gs');
  return (pattern) => {
    let [done, text] = ['', ''];
    for (const [whole, inside] of pattern.matchAll(token)) {
      const ours = tokens.get(whole);
      if (ours) [done, text] = [done + asLiteral(text) + ours, ''];
      else text += inside ?? whole;
    }
    return done + asLiteral(text);
  };
}

function asLiteral(text: string): string {
  const escaped = text.replaceAll("'", "''");
  return /[a-z]/i.test(text) ? `'${escaped}'` : escaped;
}

const SHARED = 'yyyy yy y MMMM MMM MM M HH H hh h mm m ss s SSS';

const fromMoment = dialect(
  /\[([^\]]*)\]/,
  `${SHARED} YYYY=yyyy YY=yy Y=y Mo Q Qo DD=dd D=d Do=do dddd=EEEE ddd=EEE dd=EEEEEE d=i E=i
  ww w wo WW=II W=I GGGG=RRRR kk k SS S A=a a=aaa ZZ=xx Z=xxx X=t x=T
  LTS=pp LT=p L=P LL=PPP ll=PP`,
);

const fromLuxon = dialect(
  /'([^']*)'/,
  `${SHARED} LLLL LLL LL L dd d EEEE EEE E=i cccc=EEEE ccc=EEE c=i q qq WW=II W=I kkkk=RRRR
  S=SSS u=SSS a ZZZ=xx ZZ=xxx Z=x X=t x=T`,
);

/** The original has Moment's patterns and the rewrite Luxon's. Years and days tell them apart. */
function patternOf(written: string): string {
  if (written === 'unix') return written;
  if (written === 'epoch') return 'timestamp';
  const tokens = written.replace(/\[[^\]]*\]|'[^']*'/g, '');
  const isLuxon = !/[YD]/.test(tokens) && /y|(?<!d)dd?(?!d)|EEE|ccc|'/.test(written);
  return (isLuxon && !written.includes('[') ? fromLuxon : fromMoment)(written);
}

function offsetOf(written: string): string {
  const [, amount, unit = ''] = /^\s*([+-]?[\d.]+)\s*([a-z]+)\s*$/i.exec(written) ?? [];
  if (/^q(?:uarters?)?$/i.test(unit)) return `${Number(amount) * 3} months`;
  if (/^(?:ms|milliseconds?)$/i.test(unit)) return `${Number(amount) / 1000} seconds`;
  // Only `M` and `m` differ by their case.
  return unit.length > 1 ? written.toLowerCase() : written;
}

function translated(value: Value, translate: (written: string) => string): string {
  const written = knownText(value);
  return written === undefined ? value.code : literal(translate(written));
}

export function now({ options }: Use): Value {
  const [format, offset] = [options.get('format'), options.get('offset')];
  const pattern = format ? translated(format, patternOf) : literal('yyyy-MM-dd hh:mm:ss');
  const code = call('now', [pattern], { offset: offset && translated(offset, offsetOf) });
  const isText = !/^(?:unix|epoch)$/.test(knownText(format) ?? '');
  return { code, isText, isUnsteady: true };
}
