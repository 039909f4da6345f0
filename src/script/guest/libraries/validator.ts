import validator from 'validator';

export const create = (): unknown => validator;
