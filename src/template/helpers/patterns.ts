import type { Helper } from './helper.js';

export const patterns: Helper[] = [];
