import type { ResourceConfig } from '../../config/schema/resource.js';

export type IdType = NonNullable<ResourceConfig['id-type']>;

type Random = () => number;

const BASE_32 = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

const drawn = (length: number, base: number, random: Random): string =>
  Array.from({ length }, () => Math.floor(random() * base).toString(base)).join('');

const MAKERS = {
  uuid: (random: Random) =>
    'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (slot) =>
      Math.floor(slot === 'x' ? random() * 16 : 8 + random() * 4).toString(16),
    ),
  hex: (random: Random) => drawn(16, 16, random),
  ulid: (random: Random) =>
    (Date.now().toString(32).padStart(10, '0') + drawn(16, 32, random)).replace(/./g, (digit) =>
      BASE_32.charAt(Number.parseInt(digit, 32)),
    ),
};

/** An id whose random part follows the seed. */
export const randomId = (type: keyof typeof MAKERS, random: Random): string => MAKERS[type](random);
