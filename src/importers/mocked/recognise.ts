export const isMocked = (_given: unknown): boolean => false;
