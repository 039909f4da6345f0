/** A whole body. As text it is all ASCII, so that its length is its size. */
export type Bytes = Buffer | string;

/** Node joins a short text to the head and writes both at once, which is a tenth faster. */
export const bytesOf = (text: string): Bytes =>
  text.length <= 16_384 && !/[\u0080-\uffff]/.test(text) ? text : Buffer.from(text);

export const asBuffer = (bytes: Bytes): Buffer =>
  typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : bytes;
