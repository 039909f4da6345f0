export const isMockoon = (_given: unknown): boolean => false;
