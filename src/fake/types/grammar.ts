import { type FakeTypes, oneOf } from './fake-type.js';
import {
  ADJECTIVES,
  ADVERBS,
  CONNECTIVES,
  NOUNS,
  PREPOSITIONS,
  PRONOUNS,
  VERBS,
} from './word-lists.js';

const anyKind = (kinds: Record<string, string>): (() => string) => oneOf(...Object.values(kinds));

export const grammarTypes = {
  adjective: anyKind(ADJECTIVES),
  adjectivedemonstrative: oneOf(ADJECTIVES.demonstrative),
  adjectivedescriptive: oneOf(ADJECTIVES.descriptive),
  adjectiveindefinite: oneOf(ADJECTIVES.indefinite),
  adjectiveinterrogative: oneOf(ADJECTIVES.interrogative),
  adjectivepossessive: oneOf(ADJECTIVES.possessive),
  adjectiveproper: oneOf(ADJECTIVES.proper),
  adjectivequantitative: oneOf(ADJECTIVES.quantitative),

  adverb: anyKind(ADVERBS),
  adverbdegree: oneOf(ADVERBS.degree),
  adverbfrequencydefinite: oneOf(ADVERBS.frequencyDefinite),
  adverbfrequencyindefinite: oneOf(ADVERBS.frequencyIndefinite),
  adverbmanner: oneOf(ADVERBS.manner),
  adverbplace: oneOf(ADVERBS.place),
  adverbtimedefinite: oneOf(ADVERBS.timeDefinite),
  adverbtimeindefinite: oneOf(ADVERBS.timeIndefinite),

  // "casual" and "examplify" are spelt as existing configs have them.
  connective: anyKind(CONNECTIVES),
  connectivecasual: oneOf(CONNECTIVES.causal),
  connectivecomparative: oneOf(CONNECTIVES.comparative),
  connectivecomplaint: oneOf(CONNECTIVES.complaint),
  connectiveexamplify: oneOf(CONNECTIVES.example),
  connectivelisting: oneOf(CONNECTIVES.listing),
  connectivetime: oneOf(CONNECTIVES.time),

  noun: anyKind(NOUNS),
  nounabstract: oneOf(NOUNS.abstract),
  nouncollectiveanimal: oneOf(NOUNS.collectiveAnimal),
  nouncollectivepeople: oneOf(NOUNS.collectivePeople),
  nouncollectivething: oneOf(NOUNS.collectiveThing),
  nouncommon: oneOf(NOUNS.common),
  nounconcrete: oneOf(NOUNS.concrete),
  nouncountable: oneOf(NOUNS.countable),
  noununcountable: oneOf(NOUNS.uncountable),

  preposition: anyKind(PREPOSITIONS),
  prepositioncompound: oneOf(PREPOSITIONS.compound),
  prepositiondouble: oneOf(PREPOSITIONS.double),
  prepositionsimple: oneOf(PREPOSITIONS.simple),

  pronoun: anyKind(PRONOUNS),
  pronoundemonstrative: oneOf(PRONOUNS.demonstrative),
  pronouninterrogative: oneOf(PRONOUNS.interrogative),
  pronounobject: oneOf(PRONOUNS.object),
  pronounpersonal: oneOf(PRONOUNS.personal),
  pronounpossessive: oneOf(PRONOUNS.possessive),
  pronounreflective: oneOf(PRONOUNS.reflexive),
  pronounrelative: oneOf(PRONOUNS.relative),

  verb: anyKind(VERBS),
  verbaction: oneOf(VERBS.action),
  verbhelping: oneOf(VERBS.modal, VERBS.auxiliary),
  verblinking: oneOf(VERBS.linking),
} satisfies FakeTypes;
