import { didYouMean } from '../../config/suggest.js';
import type { Generate } from '../fake.js';
import { startOfFuture } from '../faker.js';
import type { Options } from '../options.js';
import { withLuhnDigit } from './check-digits.js';
import { between, digits, type FakeTypes, pick } from './fake-type.js';

interface Network {
  name: string;
  prefixes: string[];
  length: number;
}

const MAJOR_NETWORKS: Network[] = [
  { name: 'Visa', prefixes: ['4'], length: 16 },
  { name: 'Mastercard', prefixes: ['51', '52', '53', '54', '55'], length: 16 },
  { name: 'American Express', prefixes: ['34', '37'], length: 15 },
  { name: 'Diners Club', prefixes: ['36', '38'], length: 14 },
  { name: 'Discover', prefixes: ['6011', '644'], length: 16 },
  { name: 'JCB', prefixes: ['353', '356', '358'], length: 16 },
];

const NETWORKS: Network[] = [
  ...MAJOR_NETWORKS,
  { name: 'UnionPay', prefixes: ['620', '625'], length: 16 },
  { name: 'Maestro', prefixes: ['5018', '5893', '6759'], length: 16 },
  { name: 'Elo', prefixes: ['636297', '636368'], length: 16 },
  { name: 'Hiper', prefixes: ['637095', '637568'], length: 16 },
  { name: 'Hipercard', prefixes: ['606282'], length: 16 },
  { name: 'Mir', prefixes: ['2200', '2204'], length: 16 },
];

const keyOf = (name: string): string => name.toLowerCase().replace(/[ _]/g, '-');
const NETWORKS_BY_KEY = new Map(NETWORKS.map((network) => [keyOf(network.name), network]));

function readNetworks(options: Options): Network[] {
  const keys = [...NETWORKS_BY_KEY.keys()];
  const networks = (options.texts('types') ?? []).flatMap((name) => {
    const network = NETWORKS_BY_KEY.get(keyOf(name));
    if (network) return network;
    const hint = didYouMean(name, keys, `The types are ${keys.join(', ')}.`);
    options.error('types', `unknown card type "${name}". ${hint}`);
    return [];
  });
  return networks.length > 0 ? networks : MAJOR_NETWORKS;
}

/** Each BIN as a network of its own, with the length of the network that it belongs to. */
function readBins(options: Options): Network[] {
  return (options.texts('bins') ?? []).flatMap((bin) => {
    if (!/^\d{1,12}$/.test(bin)) {
      options.error('bins', `a BIN must be 1 to 12 digits, not "${bin}".`);
      return [];
    }
    const owner = NETWORKS.find(({ prefixes }) => prefixes.some((start) => bin.startsWith(start)));
    return { name: bin, prefixes: [bin], length: owner?.length ?? 16 };
  });
}

function cardNumber(options: Options): Generate {
  const networks = readNetworks(options);
  const bins = readBins(options);
  const gaps = options.flag('gaps') ?? false;
  return () => {
    const { prefixes, length } = pick(bins.length > 0 ? bins : networks);
    const prefix = pick(prefixes);
    const number = withLuhnDigit(prefix + digits(length - prefix.length - 1));
    if (!gaps) return number;
    if (length === 16) return number.replace(/\d{4}(?=\d)/g, '$& ');
    return number.replace(/^(\d{4})(\d{6})/, '$1 $2 ');
  };
}

function expiry(): string {
  const year = startOfFuture().getUTCFullYear() + between(1, 5);
  return `${String(between(1, 12)).padStart(2, '0')}/${String(year).slice(2)}`;
}

export const cardTypes = {
  creditcardcvv: () => digits(3),
  creditcardexp: expiry,
  creditcardnumber: { withOptions: cardNumber },
  creditcardtype: () => pick(MAJOR_NETWORKS).name,
} satisfies FakeTypes;
