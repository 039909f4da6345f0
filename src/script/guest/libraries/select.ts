import xpath from 'xpath';

type Node = Parameters<typeof xpath.select>[1];

export const create = (): unknown => (node: Node, path: string) => xpath.select(path, node);
