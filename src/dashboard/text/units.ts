export function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  if (bytes < 999_950) return `${(bytes / 1e3).toFixed(1)} kB`;
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 9.95) return `${milliseconds.toFixed(1)} ms`;
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 60_000) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${(milliseconds / 60_000).toFixed(1)} min`;
}

/** As `14:03:59`, in the local time zone. */
export const formatClock = (timestamp: string): string =>
  new Date(timestamp).toTimeString().slice(0, 8);

const WHOLE = new Intl.NumberFormat('en');

export const formatCount = (count: number): string => WHOLE.format(count);

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Says how many there are, and how many of them a filter lets through. */
export const shownOf = (shown: number, all: number, noun: string): string =>
  shown === all ? counted(all, noun) : `${formatCount(shown)} of ${counted(all, noun)}`;
