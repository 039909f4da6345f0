import type { JsonMap } from '../../../config/json.js';
import type { Place } from '../../../config/place.js';
import type { GrpcError } from '../../../config/schema/grpc.js';
import { didYouMean } from '../../../config/suggest.js';
import type { Render } from '../../../state/call.js';
import type { Templates } from '../../../template/templates.js';
import { detailTypes, encodeStatus } from '../protos/details.js';
import { checkFit, encode } from '../protos/encode.js';
import type { Root, Type } from '../protos/library.js';
import { OK, type Status } from '../status.js';

interface Setting {
  root: Root;
  templates: Templates;
}

async function compileDetail(
  detail: JsonMap,
  place: Place,
  { root, templates }: Setting,
): Promise<Render<[Type, Buffer]>[]> {
  // With "@type", a detail can have a field of its own that is called "type".
  const key = '@type' in detail ? '@type' : 'type';
  const { [key]: written, ...fields } = detail;
  const name = String(written).replace(/^.*\//, '');
  const types = detailTypes(root);
  const type = types.get(name);
  if (!type) {
    const remedy = 'Name a message of the protos, or of google.rpc, as in "type: ErrorInfo".';
    if (written === undefined) place.error(`the detail has no "type". ${remedy}`);
    else place.at(key).error(`unknown type "${name}". ${didYouMean(name, types.keys(), remedy)}`);
    return [];
  }
  checkFit(type, fields, place);
  const render = await templates.data(fields, place);
  return [(call) => [type, encode(type, render(call))]];
}

/** `place` is that of the error. Without one, the status is OK. */
export async function compileStatus(
  error: GrpcError | undefined,
  place: Place,
  setting: Setting,
): Promise<Render<Status>> {
  if (!error) return () => OK;
  const { code } = error;
  const messageFor = await setting.templates.text(error.message ?? '', place.at('message'));
  const details: Render<[Type, Buffer]>[] = [];
  for (const [at, detail] of (error.details ?? []).entries()) {
    details.push(...(await compileDetail(detail, place.at('details', at), setting)));
  }
  return (call) => {
    const message = messageFor(call);
    if (details.length === 0) return { code, message };
    const packed = details.map((detail) => detail(call));
    const trailers = ['grpc-status-details-bin', encodeStatus(code, message, packed)];
    return { code, message, trailers };
  };
}
