import { isTruthy } from '../../config/equality.js';
import { asText, stringifyJson } from '../../config/json.js';
import { regex } from '../../config/schema/values.js';
import { didYouMean } from '../../config/suggest.js';
import type { Call } from '../../state/call.js';
import { embeddedSchema, embeddedTemplate, isTemplate } from './embedded.js';
import { entryIn, FUNCTIONS, isSecret, ROOTS, type Root } from './names.js';
import { OPERATORS, type Operator, onText } from './operators.js';
import { type Node, WhenError } from './syntax.js';

/** A part of an expression, which can be worked out and put into words. */
export interface Term {
  evaluate(call: Call): unknown;
  words: string;
  /** For a comparison: the words for its opposite. */
  opposite?: string;
  /** The values in it that depend on the call. */
  facts: Fact[];
}

export interface Fact extends Pick<Term, 'evaluate' | 'words'> {
  needsBody: boolean;
  isSecret: boolean;
}

type Of<Kind> = Extract<Node, { kind: Kind }>;

const fact = (own: Fact): Term => ({ ...own, facts: [own] });

function rootNamed(name: string): Root {
  const root = ROOTS.get(name);
  if (root) return root;
  const quote = `If it is text, write "${name}". Otherwise start from ${[...ROOTS.keys()].join(', ')}.`;
  throw new WhenError(`unknown name "${name}". ${didYouMean(name, ROOTS.keys(), quote)}`);
}

/** `query.page`, `body.items[0].id`. */
function lookUp(node: Of<'name' | 'entry'>): Term {
  const keys: Node[] = [];
  let start: Node = node;
  for (; start.kind === 'entry'; start = start.holder) keys.unshift(start.key);
  const root = start.kind === 'name' ? rootNamed(start.name) : undefined;
  const holder = root ? undefined : compileTerm(start);
  const steps = keys.map(compileTerm);
  const names = keys.map((key, at) =>
    key.kind === 'value' ? asText(key.value) : `[${steps[at]?.words}]`,
  );

  const evaluate = (call: Call): unknown => {
    const [first, ...rest] = steps.map((step) => step.evaluate(call));
    if (root?.entry && steps.length > 0)
      return rest.reduce(entryIn, root.entry(call, asText(first)));
    const whole = root ? root.whole(call) : holder?.evaluate(call);
    return steps.length > 0 ? [first, ...rest].reduce(entryIn, whole) : whole;
  };
  const inner = [...(holder?.facts ?? []), ...steps.flatMap(({ facts }) => facts)];
  const subject = root?.words ?? holder?.words;
  return fact({
    evaluate,
    words: names.length > 0 ? `${subject} ${names.join('.')}` : `the ${subject}`,
    needsBody: Boolean(root?.needsBody) || inner.some((one) => one.needsBody),
    // A whole map may hold a secret under any name.
    isSecret: root
      ? names.length > 0
        ? names.some((name) => isSecret(root, name))
        : /^(?:header|cookie)/.test(root.words)
      : false,
  });
}

function template(node: Node): Term {
  const { render, needsBody } = embeddedTemplate(node);
  // It may read any header, or hold a token of its own.
  return fact({ evaluate: render, words: "a template's value", needsBody, isSecret: true });
}

function call({ name, args }: Of<'call'>): Term {
  const known = FUNCTIONS.get(name);
  if (!known) {
    const remedy = didYouMean(name, FUNCTIONS.keys(), `Use ${[...FUNCTIONS.keys()].join(', ')}.`);
    throw new WhenError(`unknown function "${name}". ${remedy}`);
  }
  const [argument, extra] = args.map(compileTerm);
  if (!argument || extra) throw new WhenError(`${name}() takes one argument. Give it one.`);
  return fact({
    evaluate: (given) => known.run(argument.evaluate(given), given),
    words: known.words(argument.words),
    needsBody: argument.facts.some((one) => one.needsBody),
    isSecret: name !== 'len' && argument.facts.some((one) => one.isSecret),
  });
}

/** The pattern is written out, or a template that escapes its values: no request brings its own. */
function matching(pattern: Node): Operator {
  if (isTemplate(pattern)) {
    const test = (text: string, source: string): boolean =>
      regex.safeParse(source).data?.test(text) ?? false;
    return { words: 'match', apply: onText(test) };
  }
  const source = pattern.kind === 'value' ? pattern.value : undefined;
  const compiled = typeof source === 'string' ? regex.safeParse(source).data : undefined;
  if (!compiled)
    throw new WhenError('"matches" needs a valid regular expression in quotes, such as "^v\\d+$".');
  return { words: 'match', apply: onText((text) => compiled.test(text)) };
}

function fitting(node: Of<'operation'>): Term {
  const [{ evaluate, words, facts }, fits] = [compileTerm(node.left), embeddedSchema(node)];
  return {
    evaluate: (given) => fits(evaluate(given)),
    words: `${words} to fit its schema`,
    opposite: `${words} not to fit its schema`,
    facts,
  };
}

function operation(node: Of<'operation'>): Term {
  const [left, right] = [compileTerm(node.left), compileTerm(node.right)];
  const facts = [...left.facts, ...right.facts];
  if (node.operator === '&&' || node.operator === '||') {
    const stopsAt = node.operator === '||';
    const words = `${asClaim(left)} ${stopsAt ? 'or' : 'and'} ${asClaim(right)}`;
    const evaluate = (given: Call): boolean =>
      isTruthy(left.evaluate(given)) === stopsAt ? stopsAt : isTruthy(right.evaluate(given));
    return { evaluate, words: `(${words})`, opposite: `anything but (${words})`, facts };
  }
  const operator =
    node.operator === 'matches' ? matching(node.right) : OPERATORS.get(node.operator);
  if (!operator)
    throw new WhenError(`there is no operator ${node.operator}. For logic, use && and ||.`);
  const evaluate = (given: Call): unknown =>
    operator.apply(left.evaluate(given), right.evaluate(given));
  if (!operator.words)
    return { evaluate, words: `${left.words} ${node.operator} ${right.words}`, facts };

  const hides = facts.some((one) => one.isSecret) && /^(?:==|!=|in)$/.test(node.operator);
  const [subject, object] = [left, right].map((side) =>
    hides && side.facts.length === 0 && !/^(?:null|"")$/.test(side.words) ? '(hidden)' : side.words,
  );
  const claim = (to: string): string => `${subject} ${to} ${operator.words} ${object}`;
  return { evaluate, words: claim('to'), opposite: claim('not to'), facts };
}

/** Completes "wants …". */
export const asClaim = ({ words, opposite }: Term): string =>
  opposite ? words : `${words} to be set`;

export function compileTerm(node: Node): Term {
  switch (node.kind) {
    case 'value':
      return { evaluate: () => node.value, words: stringifyJson(node.value), facts: [] };
    case 'name':
    case 'entry':
      return lookUp(node);
    case 'call':
      return isTemplate(node) ? template(node) : call(node);
    case 'operation':
      return node.operator === 'fits' ? fitting(node) : operation(node);
    case 'not': {
      const inner = compileTerm(node.operand);
      const words = inner.opposite ?? `${inner.words} not to be set`;
      return {
        evaluate: (given) => !isTruthy(inner.evaluate(given)),
        words,
        opposite: asClaim(inner),
        facts: inner.facts,
      };
    }
    case 'list': {
      const entries = node.entries.map(compileTerm);
      return {
        evaluate: (given) => entries.map((entry) => entry.evaluate(given)),
        words: `[${entries.map(({ words }) => words).join(', ')}]`,
        facts: entries.flatMap(({ facts }) => facts),
      };
    }
    case 'choice': {
      const [test, yes, no] = [compileTerm(node.test), compileTerm(node.yes), compileTerm(node.no)];
      return {
        evaluate: (given) => (isTruthy(test.evaluate(given)) ? yes : no).evaluate(given),
        words: `(${yes.words}, given ${asClaim(test)}, and else ${no.words})`,
        facts: [...test.facts, ...yes.facts, ...no.facts],
      };
    }
  }
}
