export const isBeeceptor = (_given: unknown): boolean => false;
