const UNITS = ['', 'k', 'm', 'g'];

/** Bytes for `512`, `50kb` or `1.5 MB`. A kilobyte is 1,024 bytes. */
export function parseSize(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) *(?:([kmg])i?)?b?$/i.exec(text.trim()) ?? [];
  const bytes = Math.round(Number(amount) * 1024 ** UNITS.indexOf(unit.toLowerCase()));
  return bytes > 0 && Number.isSafeInteger(bytes) ? bytes : undefined;
}

export function formatSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${UNITS[power]?.toUpperCase()}B`;
}
