import { isTruthy } from '../../config/equality.js';
import { brief } from '../../config/json.js';
import type { Call } from '../../state/call.js';
import type { Condition, Spot } from '../condition.js';
import { compileEmbedded } from './embedded.js';
import { loadNamesIn } from './names.js';
import { type Node, parseWhen, WhenError } from './syntax.js';
import { asClaim, compileTerm, type Fact, type Term } from './terms.js';

/** The parts that must all hold. */
const conjuncts = (node: Node): Node[] =>
  node.kind === 'operation' && node.operator === '&&'
    ? [node.left, node.right].flatMap(conjuncts)
    : [node];

function show(fact: Fact, call: Call): string {
  const value = fact.evaluate(call);
  if (value === undefined) return 'missing';
  if (fact.isSecret) return '(hidden)';
  return typeof value === 'string' ? `"${brief(value)}"` : brief(value);
}

function explain(term: Term, call: Call): string {
  const wanted = `wants ${asClaim(term).replace(/^\((.*)\)$/s, '$1')}`;
  const facts = [...new Map(term.facts.map((fact) => [fact.words, fact])).values()];
  const found = facts.map(
    (fact) => `${facts.length > 1 ? fact.words : 'it'} is ${show(fact, call)}`,
  );
  return facts.length > 0
    ? `${wanted}, and ${found.join(' and ')}`
    : 'has a "when" that never holds';
}

/** Compiles a `when`, or reports its mistake. It is interpreted, and never runs as JavaScript. */
export async function when(source: string, spot: Spot): Promise<Condition> {
  await loadNamesIn(source);
  let terms: Term[] = [];
  try {
    const whole = parseWhen(source);
    await compileEmbedded(whole, spot);
    terms = conjuncts(whole).map(compileTerm);
  } catch (error) {
    if (error instanceof RangeError)
      spot.place.error('this "when" nests too deep. Split the mock.');
    else if (error instanceof WhenError) spot.place.error(`in "when", ${error.message}`);
    else throw error;
  }
  const failing = (call: Call): Term | undefined =>
    terms.find((term) => !isTruthy(term.evaluate(call)));
  return {
    needsBody: terms.some(({ facts }) => facts.some(({ needsBody }) => needsBody)),
    test: (call) => failing(call) === undefined,
    explain: (call) => explain(failing(call) ?? (terms[0] as Term), call),
  };
}
