/**
 * Follows the packets of a connection, and tells the size that each announces (MQTT 3.1.1, section
 * 2.2.3). aedes has no limit of its own, and would hold 256 MB before anyone could refuse them.
 */
export function watchPacketSizes(onSize: (bytes: number) => void): (chunk: Buffer) => void {
  let toSkip = 1;
  let size = 0;
  let weight = 1;
  return (chunk) => {
    let at = toSkip;
    while (at < chunk.length) {
      const byte = chunk.readUInt8(at++);
      size += (byte & 0x7f) * weight;
      weight *= 0x80;
      if (byte & 0x80) continue;
      onSize(size);
      // The rest of this packet, and the type of the next.
      at += size + 1;
      [size, weight] = [0, 1];
    }
    toSkip = at - chunk.length;
  };
}
