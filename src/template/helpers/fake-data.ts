import { isStructure, jsonIn, looksLikeJson } from '../../config/json.js';
import { toJsonValue } from '../../fake/json-value.js';
import { printed } from '../languages/language.js';
import { COMPUTED, type Helper, type Prepare, type Run } from './helper.js';

/** `'{min: 1, max: 5}'`, as JavaScript would read it. Any other text stays text. */
function fromNotation(argument: unknown): unknown {
  if (typeof argument !== 'string' || !looksLikeJson(argument)) return argument;
  const json = argument.replace(
    /"(?:\\.|[^"\\])*"|'([^']*)'|\b([A-Za-z_]\w*)(?=\s*:)/g,
    (whole, quoted?: string, key?: string) =>
      (quoted ?? key) === undefined ? whole : JSON.stringify(quoted ?? key),
  );
  const parsed = jsonIn(json);
  return isStructure(parsed) ? parsed : argument;
}

const callFaker: Prepare = async ([known]) => {
  const { fakerMethod, withRandom } = await import('../../fake/by-name.js');
  const fixed = known === COMPUTED ? undefined : fakerMethod(printed(known));
  return ([name, ...given], rendering, options) => {
    const method = fixed ?? fakerMethod(printed(name));
    // Each call gets copies, because some methods change their arguments.
    const args = given.map((one) => toJsonValue(fromNotation(one)));
    if (Object.keys(options).length > 0) args.push(toJsonValue(options));
    const draw = (): number => rendering.random();
    return toJsonValue(withRandom(draw, rendering.setting.seeded, () => method(...args)));
  };
};

function shortFor(usage: string, method: string, ...also: string[]): Helper {
  const [name, takes] = usage.split(' ');
  return {
    usage,
    also,
    about: `Short for \`${method}\`.`,
    example: takes ? `{{${name} 3}}` : `{{${name}}}`,
    async prepare(): Promise<Run> {
      const run = await callFaker([method]);
      return (args, ...rest) => run([method, ...args.map(Number)], ...rest);
    },
  };
}

export const fakeData: Helper[] = [
  {
    usage: 'faker method arguments?… …=',
    about:
      'Any method of [Faker](https://fakerjs.dev/api/), by its present name or an old one. ' +
      "Options are `key=value` pairs, an `object`, or a text such as `'{min: 1, max: 5}'`.",
    example: "{{faker 'person.fullName'}} {{faker 'number.int' min=18 max=65}}",
    prepare: callFaker,
  },
  shortFor('firstName', 'person.firstName'),
  shortFor('lastName', 'person.lastName'),
  shortFor('randomName', 'person.fullName'),
  shortFor('title', 'person.prefix'),
  shortFor('email', 'internet.email', 'randomEmail'),
  shortFor('phone', 'phone.number'),
  shortFor('company', 'company.name', 'randomCompany'),
  shortFor('street', 'location.streetAddress', 'randomAddress'),
  shortFor('city', 'location.city'),
  shortFor('zipcode', 'location.zipCode', 'postcode'),
  shortFor('country', 'location.country'),
  shortFor('countryCode', 'location.countryCode'),
  shortFor('lat', 'location.latitude', 'latitude'),
  shortFor('long', 'location.longitude', 'longitude'),
  shortFor('domain', 'internet.domainName'),
  shortFor('tld', 'internet.domainSuffix'),
  shortFor('ipv4', 'internet.ipv4'),
  shortFor('ipv6', 'internet.ipv6'),
  shortFor('color', 'color.human'),
  shortFor('hexColor', 'color.rgb'),
  shortFor('lorem words?', 'lorem.sentence'),
];
