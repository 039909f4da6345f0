import { addressTypes } from './address.js';
import { bankingTypes } from './banking.js';
import { cardTypes } from './cards.js';
import { colorTypes } from './color.js';
import { companyTypes } from './company.js';
import { emojiTypes } from './emoji.js';
import type { FakeType } from './fake-type.js';
import { grammarTypes } from './grammar.js';
import { internetTypes } from './internet.js';
import { numberTypes } from './numbers.js';
import { personTypes } from './person.js';
import { stringTypes } from './strings.js';
import { textTypes } from './text.js';
import { timeTypes } from './time.js';
import { timeZoneTypes } from './time-zones.js';

/** Every built-in type by name. */
export const fakeTypes: ReadonlyMap<string, FakeType> = new Map(
  Object.entries({
    ...addressTypes,
    ...bankingTypes,
    ...cardTypes,
    ...colorTypes,
    ...companyTypes,
    ...emojiTypes,
    ...grammarTypes,
    ...internetTypes,
    ...numberTypes,
    ...personTypes,
    ...stringTypes,
    ...textTypes,
    ...timeTypes,
    ...timeZoneTypes,
  }),
);
