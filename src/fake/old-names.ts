import { isMap } from '../config/json.js';
import { endOfPast, type FakerMethod, faker, fakerMethods, startOfFuture } from './faker.js';

const MODULES = { name: 'person', address: 'location' };

const RENAMED = {
  'address.cityName': 'location.city',
  'address.streetName': 'location.street',
  'commerce.color': 'color.human',
  'company.bs': 'company.buzzPhrase',
  'company.bsAdjective': 'company.buzzAdjective',
  'company.bsBuzz': 'company.buzzVerb',
  'company.bsNoun': 'company.buzzNoun',
  'company.companyName': 'company.name',
  'datatype.bigInt': 'number.bigInt',
  'datatype.datetime': 'date.anytime',
  'datatype.hexadecimal': 'string.hexadecimal',
  'datatype.string': 'string.sample',
  'datatype.uuid': 'string.uuid',
  'finance.account': 'finance.accountNumber',
  'image.avatarLegacy': 'image.avatar',
  'image.image': 'image.url',
  'image.imageUrl': 'image.url',
  'image.urlPlaceholder': 'image.url',
  'internet.avatar': 'image.avatar',
  'internet.color': 'color.rgb',
  'internet.userName': 'internet.username',
  'location.cityName': 'location.city',
  'location.streetName': 'location.street',
  'name.findName': 'person.fullName',
  'name.title': 'person.jobTitle',
  'random.alpha': 'string.alpha',
  'random.alphaNumeric': 'string.alphanumeric',
  'random.arrayElement': 'helpers.arrayElement',
  'random.arrayElements': 'helpers.arrayElements',
  'random.boolean': 'datatype.boolean',
  'random.image': 'image.url',
  'random.numeric': 'string.numeric',
  'random.objectElement': 'helpers.objectValue',
  'random.uuid': 'string.uuid',
  'random.word': 'word.sample',
  'random.words': 'word.words',
};

const PICTURES =
  'abstract animals business cats city fashion food nature nightlife people sports technics transport';
const COMPANY_FORMS = ['Inc', 'LLC', 'Ltd', 'Group', 'and Sons'];
const PHONE_FORMATS = ['###-###-####', '(###) ###-####', '1-###-###-####', '###.###.####'];

const any = (items: readonly string[]): string => faker.helpers.arrayElement(items);
const fromLocale = (list: string): FakerMethod => {
  const lists = faker.rawDefinitions.location as Record<string, string[]>;
  return () => any(lists[list] ?? []);
};
const digits = (format: string): string => format.replace(/#/g, () => faker.string.numeric());
const range = (given: unknown): object => ({
  max: 99_999,
  ...(isMap(given) ? given : given !== undefined && { max: given }),
});

const REMOVED: Record<string, FakerMethod> = {
  'address.cityPrefix': fromLocale('city_prefix'),
  'address.citySuffix': fromLocale('city_suffix'),
  'address.stateAbbr': () => faker.location.state({ abbreviated: true }),
  'address.streetPrefix': () => any(['North', 'East', 'South', 'West', 'Old', 'New']),
  'address.streetSuffix': fromLocale('street_suffix'),
  'address.zipCodeByState': () => faker.location.zipCode(),
  'company.companySuffix': () => any(COMPANY_FORMS),
  'company.suffixes': () => COMPANY_FORMS,
  'datatype.float': (given) => faker.number.float({ fractionDigits: 2, ...range(given) }),
  'datatype.number': (given) => faker.number.int(range(given)),
  'finance.mask': (length = 4) => faker.string.numeric(Number(length)),
  'finance.maskedNumber': () => `(...${faker.string.numeric(4)})`,
  'git.shortSha': () => faker.git.commitSha({ length: 7 }),
  'helpers.replaceSymbolWithNumber': (format = '#') => digits(String(format)),
  // Faker still has this one, but writes to the console that it is deprecated.
  'image.urlLoremFlickr': (given) => {
    const { width = 640, height = 480, category = 'all' } = isMap(given) ? given : {};
    return `https://loremflickr.com/${width}/${height}/${category}?lock=${digits('######')}`;
  },
  'location.stateAbbr': () => faker.location.state({ abbreviated: true }),
  'location.zipCodeByState': () => faker.location.zipCode(),
  'phone.phoneFormats': () => any(PHONE_FORMATS),
  'phone.phoneNumber': (format) => (format ? digits(String(format)) : faker.phone.number()),
  'phone.phoneNumberFormat': () => digits('###-###-####'),
  'random.locale': () => faker.location.language().alpha2,
  'random.number': (given) => faker.number.int(range(given)),
};

/** Methods that kept their name, and took these arguments one by one where they now take a map. */
const POSITIONAL = {
  'commerce.price': ['min', 'max', 'dec', 'symbol'],
  'date.between': ['from', 'to'],
  'date.future': ['years', 'refDate'],
  'date.month': [],
  'date.past': ['years', 'refDate'],
  'date.recent': ['days', 'refDate'],
  'date.soon': ['days', 'refDate'],
  'date.weekday': [],
  'finance.amount': ['min', 'max', 'dec', 'symbol'],
  'internet.email': ['firstName', 'lastName', 'provider'],
  'internet.password': ['length', 'memorable'],
};

function takingEitherForm(name: string, keys: string[]): FakerMethod {
  const method = fakerMethods.get(name) as FakerMethod;
  return (...args) => {
    const { abbr, ...options } = isMap(args[0])
      ? args[0]
      : Object.fromEntries(args.map((one, at) => [keys[at], one]));
    const ends = name === 'date.between' && { from: endOfPast(), to: startOfFuture() };
    return method({ ...ends, abbreviated: abbr, ...options });
  };
}

function listOldNames(): Map<string, FakerMethod> {
  const methods = new Map(Object.entries(REMOVED));
  for (const [old, present] of Object.entries(MODULES)) {
    for (const [name, method] of fakerMethods) {
      if (name.startsWith(`${present}.`)) methods.set(name.replace(present, old), method);
    }
  }
  for (const [old, present] of Object.entries(RENAMED)) {
    methods.set(old, fakerMethods.get(present) as FakerMethod);
  }
  for (const subject of PICTURES.split(' ')) {
    methods.set(`image.${subject}`, () => `https://loremflickr.com/640/480/${subject}`);
  }
  for (const [name, keys] of Object.entries(POSITIONAL)) {
    methods.set(name, takingEitherForm(name, keys));
  }
  return methods;
}

/** Faker as it was called before version 10. Call these inside `withRandom`. */
export const oldFakerMethods: ReadonlyMap<string, FakerMethod> = listOldNames();
