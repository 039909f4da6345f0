import { faker } from './faker.js';
import { addressTypes } from './types/address.js';
import { personTypes } from './types/person.js';
import { englishSentence } from './types/text.js';

/** Where a number with a certain name usually lies. */
export interface UsualRange {
  min: number;
  max: number;
  /** How finely it is measured, where fractions are allowed. */
  step: number;
}

function byName<Value>(rows: [names: string, value: Value][]): Map<string, Value> {
  return new Map(rows.flatMap(([names, value]) => names.split(' ').map((name) => [name, value])));
}

const TEXTS = byName<() => string>([
  ['id uuid guid', () => faker.string.uuid()],
  ['email emailaddress mail', personTypes.email],
  ['name fullname author owner', personTypes.name],
  ['firstname givenname', personTypes.firstname],
  ['middlename', personTypes.middlename],
  ['lastname surname familyname', personTypes.lastname],
  ['username login nickname handle', personTypes.username],
  ['password', () => faker.internet.password()],
  ['gender sex', personTypes.gender],
  ['phone phonenumber telephone mobile', personTypes.phoneformatted],
  ['birthday birthdate dateofbirth dob', () => faker.date.birthdate().toJSON().slice(0, 10)],
  ['jobtitle occupation', () => faker.person.jobTitle()],
  ['company companyname organization organisation employer', () => faker.company.name()],
  ['address street streetaddress streetname', addressTypes.street],
  ['city cityname town', addressTypes.city],
  ['province', addressTypes.state],
  ['country countryname', addressTypes.country],
  ['countrycode', addressTypes.countryabr],
  ['zip zipcode postcode postalcode', addressTypes.zip],
  ['timezone', () => faker.location.timeZone()],
  ['language locale', personTypes.languageabbreviation],
  ['url uri link href website homepage', () => faker.internet.url()],
  ['avatar avatarurl image imageurl photo photourl picture', () => faker.image.url()],
  ['domain domainname host hostname', () => faker.internet.domainName()],
  ['ip ipaddress', () => faker.internet.ipv4()],
  ['useragent', () => faker.internet.userAgent()],
  ['filename', () => faker.system.commonFileName()],
  ['mimetype contenttype', () => faker.system.mimeType()],
  ['version', () => faker.system.semver()],
  ['token apikey secret', () => faker.string.alphanumeric(32)],
  ['slug', () => faker.lorem.slug()],
  ['color colour', () => faker.color.human()],
  ['product productname', () => faker.commerce.productName()],
  ['category categoryname department', () => faker.commerce.department()],
  ['price amount', () => faker.commerce.price()],
  ['currency currencycode', () => faker.finance.currencyCode()],
  ['iban', () => faker.finance.iban()],
  ['tag tagname label', () => faker.word.noun()],
  ['title subject headline', () => englishSentence(5).slice(0, -1)],
  ['description summary comment message note text body content bio', () => englishSentence(10)],
  ['at date datetime timestamp created updated', () => faker.date.past().toJSON()],
]);

const RANGES = byName<UsualRange>([
  ['id', { min: 1, max: 99_999, step: 1 }],
  ['age', { min: 18, max: 80, step: 1 }],
  ['year', { min: 1990, max: 2025, step: 1 }],
  ['month', { min: 1, max: 12, step: 1 }],
  ['day', { min: 1, max: 28, step: 1 }],
  ['latitude lat', { min: -90, max: 90, step: 0.000001 }],
  ['longitude lon lng', { min: -180, max: 180, step: 0.000001 }],
  ['quantity qty count page', { min: 1, max: 20, step: 1 }],
  ['rating stars', { min: 1, max: 5, step: 0.1 }],
  ['percent percentage', { min: 0, max: 100, step: 0.1 }],
  ['port', { min: 1024, max: 65_535, step: 1 }],
  ['at timestamp', { min: 1_700_000_000, max: 1_735_000_000, step: 1 }],
]);

/** The longest known ending wins: `billingEmailAddress` is an email address, not an address. */
function lookUp<Value>(table: Map<string, Value>, name: string): Value | undefined {
  const words = name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? [];
  for (const start of words.keys()) {
    const ending = words.slice(start).join('').toLowerCase();
    const found = table.get(ending) ?? table.get(ending.replace(/ies$/, 'y').replace(/s$/, ''));
    if (found) return found;
  }
  return undefined;
}

/** A maker of realistic text for a property or field of this name. Call it inside `withRandom`. */
export const textForName = (name: string): (() => string) | undefined => lookUp(TEXTS, name);

export const rangeForName = (name: string): UsualRange | undefined => lookUp(RANGES, name);
