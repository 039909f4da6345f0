export const isVoodoo = (_given: unknown): boolean => false;
export const isVoodooFolder = (_given: unknown): boolean => false;
