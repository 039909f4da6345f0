import moment from 'moment';

export const create = (): unknown => moment;
