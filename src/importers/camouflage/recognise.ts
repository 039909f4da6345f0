export const isCamouflage = (_given: unknown): boolean => false;
export const isCamouflageConfig = (_given: unknown): boolean => false;
