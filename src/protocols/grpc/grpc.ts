import { formatAddress } from '../../config/address.js';
import { messageOf } from '../../config/user-error.js';
import { compileTarget } from '../../upstream/target.js';
import type { CompileService, Host, ServiceSetting } from '../service.js';
import { asCall } from './call.js';
import { dialectOf } from './dialect.js';
import { loadProtos, type Protos } from './protos/load.js';
import { receive } from './receive.js';
import { Relay } from './relay.js';
import { type Handler, Switchboard, untouched } from './switchboard.js';

/** Without protos there is nothing to describe, and the upstream may have more to say. */
async function reflectionFor(
  { value, place }: ServiceSetting,
  protos: Protos,
): Promise<Map<string, Handler> | undefined> {
  if (value.grpc?.reflection === false || protos.methods.size === 0) return undefined;
  try {
    return (await import('./reflection.js')).reflectionOf(protos);
  } catch (error) {
    const fault = `reflection cannot describe these protos (${messageOf(error)}), and is off.`;
    place.at('grpc').warn(`${fault} Set "reflection: false".`);
    return undefined;
  }
}

/** The same for the same port after a reload. Any number of mappings may ask for port 0. */
const portKey = ({ value: { from }, place }: ServiceSetting): string =>
  formatAddress(from) + (from.port === 0 ? place.path.join() : '');

export const grpc: CompileService = async (setting) => {
  const { value, place, watched, lifetime } = setting;
  const protos = loadProtos(value.grpc ?? {}, place.at('grpc'), watched);
  const reflection = await reflectionFor(setting, protos);
  const relay = new Relay(setting);
  const to = value.to && compileTarget(value.to, value.from, place.at('to'));
  const scheme = value.from.scheme ?? 'http';

  const throughMocks = (host: Host, path: string): Handler => ({
    requestDeserialize: untouched,
    responseSerialize: untouched,
    take: (wire, socket) =>
      void receive(wire, protos.methods.get(path), { scheme, socket })
        .then((call) => call.isOver || host.dispatch(call))
        .catch((error) => wire.emit('error', error)),
  });

  return {
    alpn: 'h2',
    dialect: dialectOf(protos, relay),
    unmocked(exchange, mode) {
      const call = asCall(exchange);
      if (to && mode === 'fallback') return relay.pass(call, { to }).then(() => true);
      if (call.inbox.failure) throw call.inbox.failure;
      return false;
    },
    withoutMock: (mode) =>
      value.to && mode === 'fallback'
        ? `The call goes to ${formatAddress(value.to)}`
        : 'The mapping is strict, so the status is UNIMPLEMENTED.',
    open: (host) =>
      lifetime
        .instanceOf(Switchboard)
        .open(portKey(setting), (path) => reflection?.get(path) ?? throughMocks(host, path)),
  };
};
