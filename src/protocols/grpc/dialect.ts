import type { Located, Place } from '../../config/place.js';
import type { Headers } from '../../config/schema/http.js';
import type { MockConfig } from '../../config/schema/mock.js';
import type { KindName } from '../../config/schema/response.js';
import { didYouMean } from '../../config/suggest.js';
import { compilePath } from '../../matching/path-pattern.js';
import type { Dialect, Kind, KindSetting } from '../../responses/kind.js';
import { raw } from '../../responses/raw.js';
import { asMessage, NEEDS_PROTOS } from './answers/content.js';
import { fault } from './answers/fault.js';
import { forward, patch } from './answers/forward.js';
import { planned } from './answers/planned.js';
import { GrpcCall } from './call.js';
import { isMetadataName } from './metadata.js';
import type { Protos, Rpc } from './protos/load.js';
import type { Relay } from './relay.js';

const FOREIGN_KEYS = [
  'topic',
  'queries',
  'exact-queries',
  'cookies',
  'graphql',
  'soap-action',
  'store-uploads',
  'drift',
] as const;

const FOREIGN_KINDS: KindName[] = ['sse', 'chunked', 'websocket', 'graphql', 'soap', 'mqtt'];

const isLiteral = (path: string): boolean => !/[{*:]/.test(path);

const refuse = (place: Place, key: string, remedy = 'Remove it.'): void =>
  place.at(key).error(`"${key}" does not apply to a gRPC call. ${remedy}`, 'key');

function checkMethod(path: string, place: Place, { methods, areBroken }: Protos): void {
  if (areBroken || methods.has(path)) return;
  if (methods.size === 0) {
    if (!/^\/[\w.]+\/\w+$/.test(path)) place.error('write the path as /package.Service/Method.');
    return;
  }
  const known = [...methods.keys()];
  const unqualified = known.find((one) => one.endsWith(`.${path.slice(1)}`));
  const remedy = didYouMean(
    unqualified ?? path,
    known,
    `They have ${known.slice(0, 8).join(', ')}.`,
  );
  place.error(`the protos have no method ${path}. ${remedy}`);
}

function admit(
  { value, place }: Located<MockConfig>,
  protos: Protos,
): ReturnType<Dialect['admit']> {
  for (const key of FOREIGN_KEYS) if (value[key]) refuse(place, key);
  if (value.method?.some((one) => one !== 'POST')) refuse(place, 'method');
  if (value.path === undefined) return undefined;
  const path = value.path.replace(/^\/?/, '/');
  if (isLiteral(path)) checkMethod(path, place.at('path'), protos);
  const rpc = protos.methods.get(path);
  if (value.body && rpc?.takesStream && rpc.givesStream) {
    const why = `${path} streams both ways, so its mock is chosen before any message.`;
    place.at('body').error(`${why} Move the filter to "on-message".`, 'key');
  }
  return compilePath(path, place.at('path'));
}

function checkNames(headers: Headers | undefined, place: Place): void {
  for (const name of Object.keys(headers ?? {}).filter((one) => !isMetadataName(one))) {
    place.at(name).error('a metadata name takes letters, digits, "-", "_" and ".".', 'key');
  }
}

/** Whether the answer cannot be made without knowing the type of its message. */
function needsType(name: KindName, { response }: KindSetting): boolean {
  if (name === 'grpc') return !response.grpc?.error && !response.grpc?.['keep-open'];
  const writesJson = ['json', 'template', 'fake', 'patch'].includes(name);
  return writesJson && (response.code ?? 200) < 300;
}

function checkResponse(name: KindName, setting: KindSetting, protos: Protos): void {
  const { response, place, pattern } = setting;
  if (response.throttle) refuse(place, 'throttle', 'Use "delay", or "interval" in "grpc".');
  if (response.code !== undefined && ['grpc', 'forward', 'patch'].includes(name)) {
    place.at('code').error(`"code" cannot stand beside "${name}" here. Use "grpc.error".`, 'key');
  }
  checkNames(response.headers, place.at('headers'));
  checkNames(response.grpc?.trailers, place.at('grpc', 'trailers'));
  if (protos.methods.size === 0 && !protos.areBroken && needsType(name, setting)) {
    place.at(name).error(`no message can be made for ${pattern.source}. ${NEEDS_PROTOS}`, 'key');
  }
}

/** No mock answers a request that it could not read, and its changes to the state are undone. */
const unlessMalformed =
  (kind: Kind): Kind =>
  async (setting) => {
    const respond = await kind(setting);
    return (opening, own) => {
      const { exchange } = opening;
      if (exchange instanceof GrpcCall && exchange.inbox.failure) throw exchange.inbox.failure;
      return respond(opening, own);
    };
  };

export function dialectOf(protos: Protos, relay: Relay): Dialect {
  const translated = (name: KindName, usual: Kind, rpc: Rpc | undefined): Kind => {
    if (name === 'forward') return forward(relay);
    if (name === 'patch') return patch(relay, rpc);
    if (name === 'fault') return fault;
    return unlessMalformed(name === 'grpc' ? planned(protos, rpc) : asMessage(usual, rpc));
  };
  return {
    admit: (mock) => admit(mock, protos),
    kindFor: (name, usual) => (setting) => {
      if (FOREIGN_KINDS.includes(name)) {
        refuse(setting.place, name, 'For a stream, use "grpc" with "messages".');
        return raw(setting);
      }
      checkResponse(name, setting, protos);
      return translated(name, usual, protos.methods.get(setting.pattern.source))(setting);
    },
  };
}
