/** A whole body. As text it is all ASCII, so that its length is its size. */
export type Bytes = Buffer | string;

/** A short text that is sent only once is cheaper to send as it is than to copy into a buffer. */
export const bytesOf = (text: string): Bytes =>
  text.length <= 16_384 && !/[\u0080-\uffff]/.test(text) ? text : Buffer.from(text);

export const asBuffer = (bytes: Bytes): Buffer =>
  typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : bytes;
