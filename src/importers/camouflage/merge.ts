import { Untranslatable } from '../translation/part.js';
import { BLANK, type Fork, isBlank, type Tree } from './branches.js';
import { templateFor } from './nodes.js';
import { type Reporting, replyOf } from './reply.js';
import { type Draft, draftOf, needsTemplate, statusTemplate } from './response.js';

// A fork that no `when` can decide becomes one response, whose templates decide it.

export interface Merged {
  draft: Draft;
  /** The template that sets its variables. */
  prelude: string;
}

const MAX_OPTIONS = 100;

const either = (test: string, yes: string, no: string): string =>
  yes === no ? yes : `{{#if ${test}}}${yes}${no && `{{else}}${no}`}{{/if}}`;

function headersOf(test: string, yes: Draft, no: Draft, note: () => void): Draft['headers'] {
  const left = [...no.headers];
  const pairs = yes.headers.map(([name, value]) => {
    const at = left.findIndex(([other]) => other.toLowerCase() === name.toLowerCase());
    return { name, a: value, b: at < 0 ? undefined : left.splice(at, 1)[0]?.[1] };
  });
  return [...pairs, ...left.map(([name, b]) => ({ name, a: undefined, b }))].map(
    ({ name, a, b }) => {
      if (name.toLowerCase() === 'content-type')
        return [name, either(test, a ?? b ?? '', b ?? a ?? '')];
      if (a === undefined || b === undefined) note();
      return [name, either(test, a ?? '', b ?? '')];
    },
  );
}

function mergedFork(fork: Fork, reporting: Reporting, depth: number): Merged {
  const here = { ...reporting, place: fork.place };
  const note = (loss: string): void =>
    here.losses.note(here.place, `only a template can test this, so ${loss}.`);
  const [yes, no] = [merged(fork.yes, reporting, depth + 1), merged(fork.no, reporting, depth + 1)];
  const [a, b] = [yes.draft, no.draft];
  for (const draft of [a, b])
    needsTemplate('a condition that only a template can test', draft, here);

  // The headers and the body must all see the same outcome.
  const { code, isUnsteady } = fork.test;
  const test = isUnsteady ? `(getVar 'condition ${depth}')` : code;
  const decision = isUnsteady ? `{{setVar 'condition ${depth}' ${code}}}` : '';
  if (a.delay !== b.delay) note('the delays of its branches, which differ, are left out');
  const bodyOf = (draft: Draft): string =>
    (a.code === b.code ? '' : statusTemplate(draft.code)) + draft.template;
  return {
    prelude: templateFor(fork.before) + decision + either(test, yes.prelude, no.prelude),
    draft: {
      code: a.code === b.code ? a.code : 200,
      headers: headersOf(test, a, b, () => note('a header that a branch lacks is sent empty')),
      delay: a.delay === b.delay ? a.delay : undefined,
      template: either(test, bodyOf(a), bodyOf(b)),
    },
  };
}

export function merged(tree: Tree, reporting: Reporting, depth = 1): Merged {
  if (tree.kind === 'fork') return mergedFork(tree, reporting, depth);
  if (tree.kind === 'leaf') {
    const reply = replyOf(tree.nodes, reporting);
    return { draft: draftOf(reply, reporting), prelude: templateFor(reply.assignments) };
  }
  const [first, ...others] = tree.options.filter((one) => !isBlank(one));
  if (!first || others.length === 0) return merged(first ?? BLANK, reporting, depth);
  const test = { code: `(eq (int 0 ${others.length}) 0)`, isUnsteady: true };
  const no = { ...tree, options: others };
  if (others.length > MAX_OPTIONS) throw new Untranslatable(tree.place, 'it has too many "====".');
  return mergedFork({ ...tree, kind: 'fork', before: [], test, yes: first, no }, reporting, depth);
}
