/** Comma-separated English words, by part of speech and then by kind. */

export const ADJECTIVES = {
  demonstrative: 'this, that, these, those',
  descriptive: `
    ancient, bold, brave, bright, busy, calm, careful, cheerful, clever, curious, dusty, eager,
    elegant, famous, gentle, golden, heavy, honest, humble, lively, lucky, modern, narrow, patient,
    polite, proud, quiet, rapid, shiny, silent, simple, sleepy, sturdy, tidy, warm, wise, young`,
  indefinite: 'any, another, each, either, few, many, most, neither, several, some',
  interrogative: 'what, which, whose',
  possessive: 'my, your, his, her, its, our, their',
  proper: `
    Brazilian, Canadian, Danish, Egyptian, French, Greek, Indian, Irish, Italian, Japanese, Kenyan,
    Korean, Mexican, Peruvian, Polish, Shakespearean, Swiss, Victorian`,
  quantitative: 'all, ample, enough, few, half, little, many, much, numerous, several, whole',
};

export const ADVERBS = {
  degree: 'almost, barely, entirely, extremely, fairly, hardly, nearly, quite, rather, too, very',
  frequencyDefinite: 'annually, daily, hourly, monthly, nightly, quarterly, weekly, yearly',
  frequencyIndefinite: `
    always, frequently, never, normally, occasionally, often, rarely, seldom, sometimes, usually`,
  manner: `
    badly, boldly, calmly, carefully, cheerfully, eagerly, easily, gently, gladly, loudly, neatly,
    patiently, politely, quickly, quietly, safely, slowly, softly, warmly, wisely`,
  place: 'above, abroad, away, below, everywhere, here, indoors, nearby, outside, there, upstairs',
  timeDefinite: 'now, then, today, tomorrow, tonight, yesterday',
  timeIndefinite: 'already, before, earlier, eventually, formerly, lately, later, recently, soon',
};

export const CONNECTIVES = {
  causal: 'accordingly, as a result, because, consequently, hence, since, so, therefore, thus',
  comparative: 'by contrast, equally, in comparison, instead, likewise, similarly, whereas',
  complaint: 'even so, however, nevertheless, regrettably, sadly, unfortunately, worse still',
  example: 'for example, for instance, in particular, namely, specifically, such as',
  listing: 'also, besides, finally, firstly, furthermore, in addition, lastly, secondly, thirdly',
  time: 'afterwards, at last, before, later, meanwhile, next, then, until, when, while',
};

export const NOUNS = {
  abstract: `
    anger, beauty, courage, curiosity, doubt, freedom, friendship, honesty, hope, joy, justice,
    kindness, loyalty, luck, patience, pride, trust, truth, wisdom`,
  collectiveAnimal: 'brood, colony, flock, gaggle, herd, litter, pack, pod, pride, school, swarm',
  collectivePeople:
    'army, audience, band, choir, class, committee, crew, crowd, jury, team, troupe',
  collectiveThing: 'batch, bouquet, bunch, bundle, cluster, fleet, heap, pile, set, stack',
  common: `
    artist, baker, child, city, doctor, driver, farmer, friend, garden, harbor, island, library,
    market, neighbor, pilot, river, sailor, student, teacher, village`,
  concrete: `
    apple, bell, blanket, bridge, candle, chair, door, drum, hammer, kettle, ladder, lamp, mirror,
    pebble, pillow, rope, spoon, window`,
  countable: `
    basket, bicycle, book, bottle, camera, cat, coin, dog, egg, horse, house, key, letter, map,
    pencil, ticket, train, tree`,
  uncountable: `
    advice, air, equipment, flour, furniture, homework, information, luggage, milk, money, music,
    rice, sand, traffic, water, weather`,
};

export const PREPOSITIONS = {
  compound: `
    according to, ahead of, apart from, because of, by means of, in front of, in spite of,
    instead of, on behalf of, on top of`,
  double: 'from behind, from under, from within, next to, out of, up to',
  simple: 'at, behind, beside, by, for, from, in, near, on, over, through, to, under, with',
};

export const PRONOUNS = {
  demonstrative: 'this, that, these, those',
  interrogative: 'what, which, who, whom, whose',
  object: 'me, you, him, her, it, us, them',
  personal: 'I, you, he, she, it, we, they',
  possessive: 'mine, yours, his, hers, ours, theirs',
  reflexive: 'myself, yourself, himself, herself, itself, ourselves, yourselves, themselves',
  relative: 'that, which, who, whom, whose',
};

export const VERBS = {
  action: `
    arrive, build, climb, cook, dance, dig, draw, dream, drive, jump, laugh, listen, paint, play,
    read, run, sail, sing, sleep, swim, talk, think, travel, wait, walk, work, write`,
  modal: 'can, could, may, might, must, should, will, would',
  auxiliary: 'am, are, be, been, did, do, does, had, has, have, is, was, were',
  linking: 'am, appear, are, be, become, feel, is, look, remain, seem, sound, taste, was, were',
};
