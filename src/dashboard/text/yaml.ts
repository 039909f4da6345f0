/** A YAML map as an entry of a list, to paste under `mocks:`. */
export const asListEntry = (yaml: string): string => `- ${yaml.replace(/\n(?=[^\n])/g, '\n  ')}`;
