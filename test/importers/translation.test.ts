import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Place } from '../../src/config/place.js';
import { Problems } from '../../src/config/problems.js';
import { blankRequest } from '../../src/http/imagined-request.js';
import { literal, printing, templateOf } from '../../src/importers/translation/handlebars.js';
import { inTheirOrder } from '../../src/importers/translation/order.js';
import { rehearsalOf } from '../../src/state/call.js';
import { Templates } from '../../src/template/templates.js';

test('a written template prints its texts and its constants exactly, whatever they hold', async () => {
  const unit = fc.constantFrom(
    '{',
    '}',
    '{{',
    '}}',
    '\\',
    "'",
    '"',
    'a',
    ' ',
    '\n',
    '!',
    '~',
    '.1',
  );
  const pieces = fc.array(fc.tuple(fc.string({ unit, maxLength: 5 }), fc.boolean()), {
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(pieces, async (all) => {
      const problems = new Problems();
      const written = templateOf(
        all.map(([text, isCode]) => (isCode ? printing(literal(text)) : { text })),
      );
      const templates = new Templates({ limit: 1000, seeded: false });
      const render = await templates.text(written, new Place({ name: 't', folder: '.' }, problems));
      expect(problems.errors, written).toEqual([]);
      expect(render(rehearsalOf(blankRequest())), written).toBe(all.map(([text]) => text).join(''));
    }),
    { seed: 9, numRuns: 3000 },
  );
});

test('a route gets a lower priority only behind one that could take its requests', () => {
  const routes = [
    { method: 'GET', path: '/a/{id}' },
    { method: 'GET', path: '/a/me' },
    { method: 'POST', path: '/a/me' },
    { method: 'GET', path: '/b' },
    { path: '/*' },
    { method: 'GET', path: '/c' },
  ];
  const ranked = inTheirOrder(routes.map((value) => ({ value })));
  expect(ranked.map(({ value }) => value.priority ?? 0)).toEqual([0, -1, 0, 0, -2, -3]);
});
