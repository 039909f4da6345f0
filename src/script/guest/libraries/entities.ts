import * as entities from 'entities';

/** With the names from before version 2, which told HTML 4 from HTML 5. */
export const create = (): unknown => ({
  ...entities,
  encodeHTML4: entities.encodeHTML,
  encodeHTML5: entities.encodeHTML,
  decodeHTML4: entities.decodeHTML,
  decodeHTML5: entities.decodeHTML,
});
