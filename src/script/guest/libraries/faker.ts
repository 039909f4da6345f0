import type { Host } from '../host.js';

type Method = (...args: unknown[]) => unknown;
type Count = number | { min: number; max: number };

/** `own`, with whatever `make` gives for any other name. */
const endless = (own: object, make: (name: string) => unknown): object =>
  new Proxy(own, {
    get: (_, name) =>
      typeof name === 'symbol' || name in own || name === 'then' || name === 'toJSON'
        ? Reflect.get(own, name)
        : make(name),
  });

/** Faker itself runs in the worker, where it loads once and is many times faster. */
export function create(host: Host): unknown {
  const call = (name: string, ...args: unknown[]): unknown => {
    while (args.length > 0 && args.at(-1) === undefined) args.pop();
    const sent = args.map((one) => (one instanceof RegExp ? one.source : one));
    const { value, isDate } = host('faker', name, ...sent) as { value: unknown; isDate: boolean };
    if (!isDate) return value;
    return Array.isArray(value) ? value.map((one) => new Date(one)) : new Date(value as string);
  };
  const fake = (text: string): string =>
    text.replace(/\{\{\s*([\w.]+)\s*\}\}/g, (_, name: string) => String(call(name)));

  // A callback cannot leave the sandbox, so the methods that take one are here.
  const helpers = {
    fake,
    maybe: (make: Method, options?: object) =>
      call('datatype.boolean', options) ? make() : undefined,
    multiple: (make: Method, { count = 3 }: { count?: Count } = {}) =>
      Array.from({ length: call('helpers.rangeToNumber', count) as number }, make),
  };
  const moduleOf = (subject: string): object =>
    endless(subject === 'helpers' ? helpers : {}, (name) => call.bind(null, `${subject}.${name}`));
  return endless({ locale: 'en', fake, seed: (seed: number) => host('seed', seed) }, moduleOf);
}
