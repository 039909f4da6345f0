/** A whole body. As text it has a character for each byte, so that its length is its size. */
export type Bytes = Buffer | string;

/** Up to this size, a text is cheaper than a buffer, both to send and to keep. */
const SHORT = 16_384;

export const asShortText = (bytes: Bytes): Bytes =>
  typeof bytes === 'string' || bytes.length > SHORT ? bytes : bytes.toString('latin1');

/** In UTF-8. ASCII needs no copy. */
export const bytesOf = (text: string): Bytes =>
  text.length <= SHORT && Buffer.byteLength(text) === text.length
    ? text
    : asShortText(Buffer.from(text));

export const asBuffer = (bytes: Bytes): Buffer =>
  typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : bytes;
