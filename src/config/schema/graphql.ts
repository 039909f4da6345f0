import { section } from './structures.js';

export const graphql = section('"graphql"', {});
