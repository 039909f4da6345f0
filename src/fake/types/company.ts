import { faker } from '../faker.js';
import { type FakeTypes, oneOf } from './fake-type.js';

const promise = oneOf('Built for, Made for, Trusted for, Your home for, Known for');

export const companyTypes = {
  blurb: () => `We ${faker.company.buzzPhrase()} for ${faker.commerce.department()} brands.`,
  bs: () => faker.company.buzzVerb(),
  buzzword: () => faker.company.buzzAdjective(),
  company: () => faker.company.name(),
  companysuffix: oneOf('Inc., LLC, Ltd., Corp., Co., Group, PLC, GmbH'),
  jobdescriptor: () => faker.person.jobDescriptor(),
  joblevel: oneOf('Intern, Junior, Associate, Senior, Staff, Lead, Principal, Executive'),
  jobtitle: () => faker.person.jobTitle(),
  slogan: () => `${promise()} ${faker.company.buzzAdjective()} ${faker.company.buzzNoun()}.`,
} satisfies FakeTypes;
