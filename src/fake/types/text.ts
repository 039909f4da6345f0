import type { Generate } from '../fake.js';
import { faker } from '../faker.js';
import type { Options } from '../options.js';
import { type FakeTypes, oneOf } from './fake-type.js';
import { ADJECTIVES, ADVERBS, NOUNS, PREPOSITIONS, VERBS } from './word-lists.js';

type Sentence = (wordCount: number) => string;

const determiner = oneOf('the, this, that, every', ADJECTIVES.possessive);
const adjective = oneOf(ADJECTIVES.descriptive);
const noun = oneOf(NOUNS.common, NOUNS.concrete, NOUNS.countable);
const modal = oneOf(VERBS.modal);
const verb = oneOf(VERBS.action);
const adverb = oneOf(ADVERBS.manner);
const preposition = oneOf(PREPOSITIONS.simple);
const questionWord = oneOf('Why, When, Where, How');

// One shape for each length up to six words. Longer sentences add phrases of four words.
const CLAUSES = [
  [verb],
  [verb, adverb],
  [verb, adverb, oneOf(ADVERBS.frequencyDefinite)],
  [determiner, noun, modal, verb],
  [determiner, adjective, noun, modal, verb],
  [determiner, adjective, noun, modal, verb, adverb],
];
const PHRASE = [preposition, determiner, adjective, noun];

const say = (parts: (() => string)[]): string => parts.map((part) => part()).join(' ');

export function englishSentence(wordCount: number): string {
  const phrases = Math.max(0, Math.ceil((wordCount - CLAUSES.length) / PHRASE.length));
  const clause = CLAUSES[wordCount - phrases * PHRASE.length - 1] ?? [];
  const text = say([...clause, ...Array.from({ length: phrases }, () => PHRASE).flat()]);
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

const loremSentence: Sentence = (wordCount) => faker.lorem.sentence(wordCount);

function sentences(sentence: Sentence): (options: Options) => Generate {
  return (options) => {
    const wordCount = options.count('wordcount') ?? 8;
    return () => sentence(wordCount);
  };
}

function paragraphs(sentence: Sentence): (options: Options) => Generate {
  return (options) => {
    const paragraphCount = options.count('paragraphcount') ?? 2;
    const sentenceCount = options.count('sentencecount') ?? 3;
    const wordCount = options.count('wordcount') ?? 8;
    const separator = options.text('paragraphseparator') ?? '\n\n';
    const paragraph = (): string =>
      Array.from({ length: sentenceCount }, () => sentence(wordCount)).join(' ');
    return () => Array.from({ length: paragraphCount }, paragraph).join(separator);
  };
}

export const textTypes = {
  loremipsumparagraph: { withOptions: paragraphs(loremSentence) },
  loremipsumsentence: { withOptions: sentences(loremSentence) },
  loremipsumword: () => faker.lorem.word(),
  paragraph: { withOptions: paragraphs(englishSentence) },
  phrase: () => say(PHRASE),
  question: () => `${say([questionWord, modal, determiner, adjective, noun, verb])}?`,
  quote: () => `"${englishSentence(8)}" - ${faker.person.firstName()} ${faker.person.lastName()}`,
  sentence: { withOptions: sentences(englishSentence) },
  string: { withOptions: sentences(loremSentence) },
  word: oneOf(ADJECTIVES.descriptive, ADVERBS.manner, ...Object.values(NOUNS), VERBS.action),
} satisfies FakeTypes;
