import type { JsonMap } from '../../config/json.js';
import { notImplemented } from '../../config/stand-in.js';
import type { Part } from '../translation/part.js';
import { allOf, entryOf, quoted } from '../translation/when.js';
import { webhooksOf } from './callbacks.js';
import { type Candidate, type Choice, choiceOf, responsesOf } from './choice.js';
import { textAt } from './environment.js';
import type { Filling } from './filling.js';
import { type ResponseScope, translateResponse, type Variant } from './responses.js';
import type { RuleScope } from './rules.js';

export type RouteScope = ResponseScope &
  Pick<RuleScope, 'declaredPath'> & {
    /** Starts the names that the route has in the state. */
    stateName: string;
    filling: Filling;
  };

function variantsOf(response: Part, scope: RouteScope): Variant[] {
  const translate = (): Variant[] => translateResponse(response, scope);
  const instead = (reason: string): Variant[] => [notImplemented(reason)];
  return scope.losses.attempt(translate, 'Its response answers 501.', instead);
}

/** Gives each a name of its own, by which the admin API can pin it. */
function namer(): (response: Part) => string {
  const taken = new Set<string>();
  return (response) => {
    const label = textAt(response, 'label').trim() || textAt(response, 'statusCode') || '200';
    let name = label;
    for (let count = 2; taken.has(name); count++) name = `${label} (${count})`;
    taken.add(name);
    return name;
  };
}

/** Responses that no request gets, until one is made the default or, here, is pinned. */
function sparesOf(route: Part, { candidates }: Choice): Candidate[] {
  if (candidates.at(-1)?.when) return [];
  const chosen = new Set(candidates.map(({ response }) => response.value));
  return responsesOf(route)
    .filter(({ value }) => !chosen.has(value))
    .map((response) => ({ response }));
}

/** Webhooks belong to the whole mock. Where responses differ in theirs, `mark` tells which was sent. */
function webhooksFor(all: Candidate[], mark: string, scope: RouteScope): [JsonMap[], boolean] {
  const calls = all.map(({ response }) => webhooksOf(response, scope));
  if (new Set(calls.map((one) => JSON.stringify(one))).size === 1) return [calls[0] ?? [], false];
  const marked = calls.flatMap((some, at) =>
    some.map(({ when, ...one }) => {
      const isSent = `${entryOf('state', mark)} == ${at + 1}`;
      return { when: allOf(when ? [isSent, String(when)] : [isSent]), ...one };
    }),
  );
  return [marked, true];
}

/** In a cycle or by chance, the variants of one response must take a single turn. */
function exclusive(variants: Variant[]): Variant[] {
  return variants.map(({ when, ...variant }, at) => {
    const others = variants.slice(0, at).map((one) => `not (${one.when})`);
    const claims = when ? [...others, when] : others;
    return { ...(claims.length > 0 && { when: allOf(claims) }), ...variant };
  });
}

/** A lone response is written as one, unless it changes the state. */
function keysOf(responses: Variant[], claims: string[]): JsonMap {
  const [first = {}, second] = responses;
  const { when, ...only } = first;
  const isList = second !== undefined || first.state !== undefined;
  const all = isList || !when ? claims : [...claims, when];
  return {
    ...(all.length > 0 && { when: allOf(all) }),
    ...(isList ? { responses } : { response: only }),
  };
}

/** The keys that make the answer of an HTTP route. Nothing for one that never answers. */
export function answerOf(route: Part, scope: RouteScope): JsonMap | undefined {
  const [counter, mark] = [`${scope.stateName}:requests`, `${scope.stateName}:response`];
  let isCounted = false;
  const requestNumber = (): string => {
    isCounted = true;
    return `(counter(${quoted(counter)}) + 1)`;
  };
  const choice = choiceOf(route, { ...scope, requestNumber, isMessage: false });
  if (choice.candidates.length === 0) return undefined;
  // Up to here, only the rules have named buckets.
  const fills = scope.filling.claimsFor(scope.used);
  const all = [...choice.candidates, ...sparesOf(route, choice)];
  const [webhooks, isMarked] = webhooksFor(all, mark, scope);

  const nameOf = namer();
  const responses = all.flatMap(({ response, when }, at) => {
    const variants = variantsOf(response, scope);
    const state = {
      ...(isCounted && { increment: counter }),
      ...(isMarked && { set: { [mark]: at + 1 } }),
    };
    return (choice.pick ? exclusive(variants) : variants).map(({ when: own, ...variant }) => {
      const claims = [when, own].flatMap((one) => one ?? []);
      return {
        ...(all.length > 1 && { name: nameOf(response) }),
        ...(claims.length > 0 && { when: allOf(claims) }),
        ...((isCounted || isMarked) && { state }),
        ...variant,
      };
    });
  });
  return {
    ...(choice.pick && { pick: choice.pick }),
    ...keysOf(responses, fills),
    ...(webhooks.length > 0 && { webhooks }),
  };
}
