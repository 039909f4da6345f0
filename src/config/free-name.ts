/** The first of `name`, `name-2`, `name-3` and so on that is not taken. */
export function freeName(name: string, isTaken: (one: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = `${name}-${count}`;
  return free;
}
