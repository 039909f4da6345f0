import { base, en, Faker } from '@faker-js/faker';
import { expect, test } from 'vitest';
import { speedUp } from '../../src/fake/speed-up.js';

test("the faster Faker gives what Faker's own does, from the same seed", () => {
  const [own, faster] = [new Faker({ locale: [en, base] }), new Faker({ locale: [en, base] })];
  speedUp(faster);
  const drawn = (faker) => {
    faker.seed(7);
    const { person, location, company, commerce, hacker, finance } = faker;
    const methods = [
      person.fullName,
      person.lastName,
      person.bio,
      person.jobTitle,
      location.city,
      location.streetAddress,
      company.name,
      commerce.productDescription,
      hacker.phrase,
      finance.transactionDescription,
    ];
    return Array.from({ length: 100 }, () => methods.map((method) => method()));
  };
  expect(drawn(faster)).toEqual(drawn(own));
});
