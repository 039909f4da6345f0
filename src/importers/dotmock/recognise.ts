export const isDotMock = (_given: unknown): boolean => false;
