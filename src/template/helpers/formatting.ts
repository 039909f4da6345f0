import type { Helper } from './helper.js';

export const formatting: Helper[] = [];
