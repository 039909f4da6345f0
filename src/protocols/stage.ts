import type { KindSetting } from '../responses/kind.js';

/** What compiling and holding a conversation needs of the mock or the mapping around it. */
export type Stage = Pick<
  KindSetting,
  'compose' | 'templates' | 'limits' | 'lifetime' | 'retirement' | 'transact' | 'watched'
>;
