import type { JsonMap } from '../../config/json.js';
import { allOf } from '../translation/when.js';
import { BLANK, Brancher, isBlank, type Tree } from './branches.js';
import { negated } from './comparisons.js';
import { merged } from './merge.js';
import { type Assignment, type Node, templateFor } from './nodes.js';
import type { Reporting } from './reply.js';
import { responseOf } from './response.js';

/** An end of the forks that a `when` or a weight can decide. */
export interface Outcome {
  tree: Tree;
  /** The tests that hold on the way here. Among outcomes that are tried in order, they suffice. */
  passed: string[];
  /** Those, and the opposite of each that fails. */
  claims: string[];
  before: Assignment[];
  /** How likely it is where its claims hold. */
  share: number;
}

/** An option that renders as nothing is never picked, unless all do. */
function amongOptions(all: Tree[], way: Outcome): Outcome[] {
  const options = all.filter((one) => !isBlank(one));
  const outcomes = options.flatMap((one) =>
    outcomesOf(one, { ...way, share: way.share / options.length }),
  );
  const filled = outcomes.filter(({ tree }) => !isBlank(tree));
  const blank = { ...way, tree: BLANK };
  if (filled.length === 0) return [blank];
  const conditions = filled.map(({ claims }) => allOf(claims.slice(way.claims.length)));
  if (filled.length === outcomes.length || conditions.includes('true')) return filled;
  // Without this, a request that no option takes would reach the real API.
  const none = conditions.map((one) => `not (${one})`);
  return [...filled, { ...blank, claims: [...way.claims, ...none] }];
}

export function outcomesOf(tree: Tree, way?: Outcome): Outcome[] {
  const here = { passed: [], claims: [], before: [], share: 1, ...way, tree };
  if (tree.kind === 'leaf') return [here];
  const { passed, claims, share } = here;
  if (tree.kind === 'chance') return amongOptions(tree.options, here);
  const { when, chance } = tree.test;
  const next = { ...here, before: [...here.before, ...tree.before] };
  if (chance !== undefined) {
    return [
      ...outcomesOf(tree.yes, { ...next, share: share * chance }),
      ...outcomesOf(tree.no, { ...next, share: share * (1 - chance) }),
    ].filter((one) => one.share > 0);
  }
  if (!when) return [here];
  return [
    ...outcomesOf(tree.yes, { ...next, passed: [...passed, when], claims: [...claims, when] }),
    ...outcomesOf(tree.no, { ...next, claims: [...claims, negated(tree.test).when ?? ''] }),
  ];
}

/** In percent if that is exact, and else finer. None if all are alike. */
function weightsOf(outcomes: Outcome[]): JsonMap[] {
  const shares = outcomes.map(({ share }) => share);
  if (new Set(shares).size === 1) return [];
  const scale = shares.every((share) => Math.abs(share * 100 - Math.round(share * 100)) < 1e-9)
    ? 100
    : 10_000;
  return shares.map((share) => ({ weight: Math.max(1, Math.round(share * scale)) }));
}

/** The keys of a mock that answer as the nodes of a file do. */
export function answerOf(nodes: Node[], reporting: Reporting): JsonMap {
  const outcomes = outcomesOf(new Brancher().file(nodes));
  const isRandom = outcomes.some(({ share }) => share < 1);
  const weights = weightsOf(outcomes);
  const responses = outcomes.map(({ tree, passed, claims, before }, at) => {
    const { draft, prelude } = merged(tree, reporting);
    const isRead = JSON.stringify(draft).includes('getVar');
    const tests = isRandom ? claims : passed;
    return {
      ...(tests.length > 0 && { when: allOf(tests) }),
      ...weights[at],
      ...responseOf(draft, isRead ? templateFor(before) + prelude : '', reporting),
    };
  });
  const [only, other] = responses;
  if (!other && !only?.when) return { response: only };
  return { ...(isRandom && { pick: 'random' }), responses };
}
