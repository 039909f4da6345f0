export const isMoclojer = (_given: unknown): boolean => false;
