import { faker } from '../faker.js';
import { between, type FakeTypes, oneOf } from './fake-type.js';

const streetNumber = (): string => String(between(1, 9999));

export const addressTypes = {
  city: () => faker.location.city(),
  country: () => faker.location.country(),
  countryabr: () => faker.location.countryCode(),
  latitude: () => faker.location.latitude({ precision: 6 }),
  longitude: () => faker.location.longitude({ precision: 6 }),
  state: () => faker.location.state(),
  stateabr: () => faker.location.state({ abbreviated: true }),
  street: () => `${streetNumber()} ${faker.location.street()}`,
  streetname: () => faker.location.street(),
  streetnumber: streetNumber,
  streetprefix: oneOf('North, East, South, West, Upper, Lower, Old, New, Main'),
  streetsuffix: oneOf('Street, Avenue, Road, Lane, Drive, Boulevard, Court, Place, Terrace, Way'),
  zip: () => faker.location.zipCode('#####'),
} satisfies FakeTypes;
