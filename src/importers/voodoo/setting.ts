import type { Foreign } from '../../config/format.js';
import type { Losses } from '../translation/losses.js';
import type { TemplateFolder } from './template-folder.js';

/** What the translation of every endpoint shares. */
export interface Setting extends Pick<Foreign, 'locate' | 'watched' | 'watchFolder'> {
  losses: Losses;
  templates: TemplateFolder;
}

export const REDIRECTS = [301, 307, 308];
/** Voodoo sends these with no headers and no body. */
export const BARE_STATUSES = [404, 406, 429];
