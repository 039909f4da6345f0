import { faker } from '../faker.js';
import { between, type FakeTypes } from './fake-type.js';

export const colorTypes = {
  color: () => faker.color.human(),
  hexcolor: () => faker.color.rgb(),
  rgbcolor: () => [between(0, 255), between(0, 255), between(0, 255)],
} satisfies FakeTypes;
