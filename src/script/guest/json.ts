type Replacer = (this: unknown, key: string, value: unknown) => unknown;

const { parse, stringify } = JSON;

/** A `JSON.stringify` that writes a `bigint` as its digits, where the standard one throws. */
export function exactStringify(mark: string): typeof stringify {
  const marked = new RegExp(`"${mark}(-?\\d+)"`, 'g');
  return (value: unknown, replacer?: unknown, space?: string | number) => {
    try {
      return stringify(value, replacer as Replacer, space);
    } catch (error) {
      const isBigInt = error instanceof TypeError && /bigint/i.test(error.message);
      if (!isBigInt || Array.isArray(replacer)) throw error;
    }
    const marking: Replacer = function (key, given) {
      const one = typeof replacer === 'function' ? replacer.call(this, key, given) : given;
      return typeof one === 'bigint' ? `${mark}${one}` : one;
    };
    return stringify(value, marking, space).replace(marked, '$1');
  };
}

/** Reads JSON in which the worker has marked the long integers. */
export function parseMarked(json: string, mark: string): unknown {
  if (!json.includes(mark)) return parse(json);
  return parse(json, (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}
