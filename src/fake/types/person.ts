import { faker } from '../faker.js';
import { between, digits, type FakeTypes, oneOf, pick } from './fake-type.js';

const PHONE_LAYOUTS = ['$1-$2-$3', '($1) $2-$3', '$1.$2.$3', '1-$1-$2-$3'];

/** North American: neither the area code nor the exchange starts with 0 or 1, or ends in 11. */
function phone(): string {
  const code = (): string => `${between(2, 9)}${between(12, 89)}`;
  return code() + code() + digits(4);
}

/** No part is all zeros, and the areas 666 and from 900 up are never issued. */
function ssn(): string {
  const area = between(1, 898);
  const part = (value: number, width: number): string => String(value).padStart(width, '0');
  return part(area === 666 ? 899 : area, 3) + part(between(1, 99), 2) + part(between(1, 9999), 4);
}

export const personTypes = {
  email: () => faker.internet.exampleEmail().toLowerCase(),
  firstname: () => faker.person.firstName(),
  gender: () => faker.person.sex(),
  hobby: oneOf(`
    Archery, Baking, Birdwatching, Calligraphy, Camping, Chess, Climbing, Cycling, Dancing, Fishing,
    Gardening, Hiking, Juggling, Kayaking, Knitting, Origami, Painting, Photography, Pottery,
    Reading, Running, Sailing, Singing, Stargazing, Swimming, Woodworking, Yoga`),
  language: () => faker.location.language().name,
  languageabbreviation: () => faker.location.language().alpha2,
  lastname: () => faker.person.lastName(),
  middlename: () => faker.person.middleName(),
  name: () => `${faker.person.firstName()} ${faker.person.lastName()}`,
  nameprefix: () => faker.person.prefix(),
  namesuffix: () => faker.person.suffix(),
  phone,
  phoneformatted: () => phone().replace(/(...)(...)(....)/, pick(PHONE_LAYOUTS)),
  ssn,
  username: () => faker.internet.username(),
} satisfies FakeTypes;
