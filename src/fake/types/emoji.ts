import { type FakeTypes, oneOf, pick } from './fake-type.js';

const EMOJI = [
  { symbol: '😀', name: 'grinning face', alias: 'grinning', tag: 'happy' },
  { symbol: '😂', name: 'face with tears of joy', alias: 'joy', tag: 'laugh' },
  { symbol: '😉', name: 'winking face', alias: 'wink', tag: 'flirt' },
  { symbol: '😢', name: 'crying face', alias: 'cry', tag: 'sad' },
  { symbol: '🤔', name: 'thinking face', alias: 'thinking', tag: 'doubt' },
  { symbol: '👋', name: 'waving hand', alias: 'wave', tag: 'hello' },
  { symbol: '👏', name: 'clapping hands', alias: 'clap', tag: 'praise' },
  { symbol: '🐶', name: 'dog face', alias: 'dog', tag: 'pet' },
  { symbol: '🐢', name: 'turtle', alias: 'turtle', tag: 'slow' },
  { symbol: '🌵', name: 'cactus', alias: 'cactus', tag: 'desert' },
  { symbol: '🍕', name: 'pizza', alias: 'pizza', tag: 'dinner' },
  { symbol: '🍎', name: 'red apple', alias: 'apple', tag: 'fruit' },
  { symbol: '🚀', name: 'rocket', alias: 'rocket', tag: 'launch' },
  { symbol: '🚲', name: 'bicycle', alias: 'bike', tag: 'ride' },
  { symbol: '🔥', name: 'fire', alias: 'fire', tag: 'hot' },
  { symbol: '🎉', name: 'party popper', alias: 'tada', tag: 'party' },
  { symbol: '🏆', name: 'trophy', alias: 'trophy', tag: 'winner' },
  { symbol: '💡', name: 'light bulb', alias: 'bulb', tag: 'idea' },
  { symbol: '🔒', name: 'locked', alias: 'lock', tag: 'private' },
  { symbol: '🏁', name: 'chequered flag', alias: 'checkered_flag', tag: 'finish' },
];

export const emojiTypes = {
  emoji: () => pick(EMOJI).symbol,
  emojialias: () => pick(EMOJI).alias,
  emojicategory: oneOf(`
    Smileys & Emotion, People & Body, Animals & Nature, Food & Drink, Travel & Places, Activities,
    Objects, Symbols, Flags`),
  emojidescription: () => pick(EMOJI).name,
  emojitag: () => pick(EMOJI).tag,
} satisfies FakeTypes;
