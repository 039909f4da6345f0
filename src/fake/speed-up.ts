import type { Faker } from '@faker-js/faker';

type Helpers = Faker['helpers'];

const mustache: Helpers['mustache'] = (text = '', values = {}) => {
  let [filled, from] = ['', 0];
  for (let open = text.indexOf('{{'); open >= 0; open = text.indexOf('{{', open + 1)) {
    const close = text.indexOf('}}', open);
    const name = text.slice(open + 2, close);
    const value = close > 0 && Object.hasOwn(values, name) ? values[name] : undefined;
    if (value === undefined) continue;
    filled += text.slice(from, open) + (typeof value === 'function' ? value(`{{${name}}}`) : value);
    from = close + 2;
  }
  return filled + text.slice(from);
};

const valueAt = (root: unknown, path: string): unknown =>
  path
    .split('.')
    .reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], root);

const isPlainText = (one: unknown): boolean => typeof one === 'string' && !one.includes('{{');

/** Texts, and lists to draw from. Nothing if the pattern names anything but such lists. */
function partsOf(pattern: string, faker: Faker): (string | string[])[] | undefined {
  const parts = pattern.split(/\{\{([\w.]+)\}\}/).map((part, at) => {
    if (at % 2 === 0) return isPlainText(part) ? part : undefined;
    const list = valueAt(faker, part) === undefined && valueAt(faker.rawDefinitions, part);
    return Array.isArray(list) && list.length > 0 && list.every(isPlainText)
      ? (list as string[])
      : undefined;
  });
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

/**
 * Faker spends most of a `fullName` on reading the same patterns again. These give the same results
 * from the same random draws, and read each once. Only Faker's own patterns come here.
 */
export function speedUp(faker: Faker): void {
  const { helpers } = faker;
  const general = helpers.fake;
  const known = new Map<string, ReturnType<typeof partsOf>>();
  // Faker calls itself with what is left of a pattern, which is new each time and not worth keeping.
  let isInGeneral = false;
  const inGeneral = (pattern: string): string => {
    isInGeneral = true;
    try {
      return general(pattern);
    } finally {
      isInGeneral = false;
    }
  };
  helpers.mustache = mustache;
  helpers.fake = (patterns: string | readonly string[]) => {
    const pattern = typeof patterns === 'string' ? patterns : helpers.arrayElement(patterns);
    if (isInGeneral) return general(pattern);
    if (!known.has(pattern)) known.set(pattern, partsOf(pattern, faker));
    const parts = known.get(pattern);
    if (!parts) return inGeneral(pattern);
    let text = '';
    for (const part of parts) text += typeof part === 'string' ? part : helpers.arrayElement(part);
    return text;
  };
}
