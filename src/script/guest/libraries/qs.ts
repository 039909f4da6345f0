import qs from 'qs';

export const create = (): unknown => qs;
