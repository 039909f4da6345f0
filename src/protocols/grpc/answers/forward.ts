import { isMap } from '../../../config/json.js';
import { courseOf } from '../../../responses/forward.js';
import type { Kind, KindSetting } from '../../../responses/kind.js';
import { checkPatch, type Edit, editOf, type Patch } from '../../../responses/patch/edit.js';
import { asCall, type GrpcCall } from '../call.js';
import { decode } from '../protos/decode.js';
import { checkFit, encode, fieldsOf } from '../protos/encode.js';
import { nameOf, protobuf, type Type } from '../protos/library.js';
import type { Rpc } from '../protos/load.js';
import { formOf } from '../protos/well-known.js';
import type { Relay } from '../relay.js';

function checkForward({ response: { forward }, place }: KindSetting): void {
  if (typeof forward !== 'object') return;
  for (const key of ['method', 'template'] as const) {
    if (forward[key] === undefined) continue;
    place.at('forward', key).error(`"${key}" does not apply to a gRPC call. Remove it.`, 'key');
  }
  if (forward.to && forward.to.protocol !== 'grpc') {
    place.at('forward', 'to').error('"to" must speak gRPC. Start it with grpc:// or grpcs://.');
  }
}

export const forward =
  (relay: Relay): Kind =>
  async (setting) => {
    checkForward(setting);
    const courseFor = await courseOf(setting);
    return (opening, { changes }) => {
      const course = courseFor(opening);
      return (exchange) => relay.pass(asCall(exchange), course, { changes });
    };
  };

/** A merge patch must spell each field as the decoded message does. */
function respelt(type: Type, patch: unknown): unknown {
  if (!isMap(patch) || formOf(type)) return patch;
  const entries = Object.entries(patch).map(([key, value]) => {
    const field = fieldsOf(type).get(key);
    const inner = field?.map ? undefined : field?.resolvedType;
    return [field?.name ?? key, inner instanceof protobuf.Type ? respelt(inner, value) : value];
  });
  return Object.fromEntries(entries);
}

function patched(call: GrpcCall, type: Type, edit: Edit, bytes: Buffer): Buffer {
  const skip = (why: string): Buffer => {
    call.note(`not patched: the real answer ${why}`);
    return bytes;
  };
  let real: unknown;
  try {
    real = decode(type, bytes);
  } catch {
    return skip(`is no ${nameOf(type)}`);
  }
  const result = edit(real);
  if ('skipped' in result) return skip(result.skipped);
  call.servedBy = 'patched';
  return encode(type, result.value);
}

export const patch =
  (relay: Relay, rpc: Rpc | undefined): Kind =>
  async (setting) => {
    const { response, templates } = setting;
    const place = setting.place.at('patch');
    const courseFor = await courseOf(setting);
    checkPatch(response.patch ?? {}, place);
    if (rpc?.givesStream) {
      place.error(`${rpc.path} answers with a stream, which cannot be patched. Use "grpc".`, 'key');
    } else if (rpc && isMap(response.patch)) checkFit(rpc.output, response.patch, place);
    const patchFor = await templates.data(response.patch, place);
    return (opening, { changes }) => {
      const [course, written] = [courseFor(opening), patchFor(opening)];
      return (exchange) => {
        const call = asCall(exchange);
        if (call.rpc?.givesStream !== false) {
          call.note('not patched: the method is not in the protos, or answers with a stream');
          return relay.pass(call, course);
        }
        const { output } = call.rpc;
        const edit = editOf(respelt(output, written) as Patch);
        const message = (bytes: Buffer): Buffer => patched(call, output, edit, bytes);
        return relay.pass(call, course, { changes, message });
      };
    };
  };
