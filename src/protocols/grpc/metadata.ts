import { Metadata } from '@grpc/grpc-js';
import { groupHeaders, type HeaderList, HOP_BY_HOP } from '../../http/headers.js';

/** Binary values become Base64, as they are on the wire. */
export const headersOf = (metadata: Metadata): HeaderList =>
  Object.entries(metadata.toJSON()).flatMap(([name, values]) =>
    values.flatMap((one) => [name, typeof one === 'string' ? one : one.toString('base64')]),
  );

export const isMetadataName = (name: string): boolean => /^[\w.-]+$/.test(name);

/** These belong to the transport, which writes its own. */
const RESERVED =
  /^(?:host|content-(?:type|length)|grpc-(?:status|message|timeout|(?:accept-)?encoding))$/;

/** Node's HTTP/2 throws at a second line of some standard headers, all of which start like this. */
const SINGLE =
  /^(?:a(?:ccess-control|ge|uthorization)|(?:x-)?content-|d(?:ate|nt)|e(?:tag|xpires)|from|if-|l(?:ast-modified|ocation)|max-forwards|r(?:ange|eferer|etry-after)|tk|u(?:pgrade-|ser-agent))/;

/** Text metadata is printable ASCII, so any other byte is percent-encoded. */
const printable = (value: string): string =>
  value.replace(/[^ -~]/g, (byte) => `%${Buffer.from(byte, 'latin1').toString('hex')}`);

export function metadataOf(headers: HeaderList): Metadata {
  const metadata = new Metadata();
  for (const [written, given] of Object.entries(groupHeaders(headers))) {
    const [name, values] = [written.toLowerCase(), [given].flat()];
    if (!isMetadataName(name) || RESERVED.test(name) || HOP_BY_HOP.has(name)) continue;
    const isBinary = name.endsWith('-bin');
    for (const one of SINGLE.test(name) && !isBinary ? [values.join(', ')] : values) {
      metadata.add(name, isBinary ? Buffer.from(one, 'base64') : printable(one));
    }
  }
  return metadata;
}
