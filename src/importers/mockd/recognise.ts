export const isMockd = (_given: unknown): boolean => false;
