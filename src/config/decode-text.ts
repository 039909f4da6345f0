/** The encoding that a byte-order mark, or the zero bytes of ASCII text in UTF-16, gives away. */
function markedEncoding([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

// Node 20 decodes windows-1252 as Latin-1, which differs in these 32 places.
const WINDOWS_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeAs(bytes: Buffer, label: string): string | undefined {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
  } catch {
    return undefined;
  }
  const high = (char: string): string => WINDOWS_HIGH.charAt(char.charCodeAt(0) - 0x80);
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, high);
}

/**
 * Text by its byte-order mark, else by the declared charset, else as UTF-8. What is none of these
 * is read as Windows-1252, and marked as `guessed`.
 */
export function decodeText(bytes: Buffer, charset?: string): { text: string; guessed: boolean } {
  const text =
    decodeAs(bytes, markedEncoding(bytes) ?? charset ?? 'utf-8') ?? decodeAs(bytes, 'utf-8');
  if (text !== undefined) return { text, guessed: false };
  return { text: decodeAs(bytes, 'windows-1252') ?? '', guessed: true };
}
