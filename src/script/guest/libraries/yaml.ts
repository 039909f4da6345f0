import { parse, stringify } from 'yaml';

export const create = (): unknown => ({ parse, stringify });
