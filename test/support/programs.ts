import { existsSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { delimiter, join } from 'node:path';

/** Finds a program on the PATH. Without it the test is skipped, except where skips are forbidden. */
export function needProgram(context, ...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  if (found) return found;
  const reason = `${names[0]} is not on the PATH`;
  if (process.env.MOCKOVER_NO_SKIPS) throw new Error(reason);
  process.stderr.write(`Skipped "${context.task.name}": ${reason}.\n`);
  return context.skip(reason);
}

/** Some containers have no IPv6 loopback. */
export function needIpv6(context) {
  const addresses = Object.values(networkInterfaces()).flat();
  if (!addresses.some(({ address }) => address === '::1')) context.skip('there is no ::1');
}
