const root = globalThis;
const { ownKeys, deleteProperty, getPrototypeOf, isExtensible } = Reflect;

/**
 * The built-in globals and ours. They stand in the global object's prototype, so that its own
 * properties are just what a script assigned, and those are quick to find and delete.
 */
export const provided: Record<string, unknown> = {};

/** Those that cannot be moved, such as `undefined`. */
let fixed: ReadonlySet<PropertyKey> = new Set();

export function separateGlobals(): void {
  Object.setPrototypeOf(root, provided);
  for (const name of ownKeys(root)) {
    const property = Object.getOwnPropertyDescriptor(root, name) as PropertyDescriptor;
    Object.defineProperty(provided, name, property);
    deleteProperty(root, name);
  }
  fixed = new Set(ownKeys(root));
}

/** Says whether all that the script assigned is gone. */
export const forgetGlobals = (): boolean =>
  ownKeys(root).every((name) => fixed.has(name) || deleteProperty(root, name)) &&
  getPrototypeOf(root) === provided &&
  isExtensible(root);
