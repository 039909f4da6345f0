import { section } from './structures.js';

export const soap = section('"soap"', {});
