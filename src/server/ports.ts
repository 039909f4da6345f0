import { DEFAULT_PORTS, formatAddress, type Scheme } from '../config/address.js';
import type { Settings } from '../config/schema/config.js';
import { isWidened, listenAddresses } from '../http/bind.js';
import { NO_PARAMS } from '../http/request.js';
import type { Service } from '../protocols/service.js';
import { type HostRouter, LOOPBACK_NAMES, routeByHost } from './hosts.js';
import type { Mapping } from './mapping.js';

/** One port to open, and who answers there. */
export interface Port {
  /** Stays the same across reloads, also where the system chooses the number. */
  key: string;
  wanted: number;
  mappings: Record<Scheme, Mapping[]>;
  route: Record<Scheme, HostRouter>;
  /** Present if the port's one mapping speaks another protocol than HTTP. */
  service: Service | undefined;
}

const SCHEMES = ['http', 'https'] as const;

export const schemesOf = ({ config }: Mapping): readonly Scheme[] =>
  config.value.from.scheme ? [config.value.from.scheme] : SCHEMES;

/** A target on this machine and on one of our ports must at least reach another mapping. */
function refuseSelfTarget(mapping: Mapping, ports: Port[], { listen }: Settings): void {
  const { from, to } = mapping.config.value;
  if (!to) return;
  const scheme = to.scheme ?? from.scheme ?? 'http';
  const port = ports.find(({ wanted }) => wanted === (to.port ?? DEFAULT_PORTS[scheme]));
  if (!port) return;
  const reached = port.route[scheme](to.host)?.mapping;
  const ownsLoopback = !listen || listen.includes('0.0.0.0');
  const isOurs = ownsLoopback && [...LOOPBACK_NAMES, '0.0.0.0'].includes(to.host);
  if (isOurs ? reached && reached !== mapping : reached !== mapping || to.host !== from.host)
    return;
  const loop = `${formatAddress(to)} is this proxy itself, so requests would go round for ever.`;
  mapping.config.place
    .at('to')
    .error(`${loop} Name the real API, or choose another port with "from" or --port.`);
}

export function planPorts(mappings: Mapping[], settings: Settings): Port[] {
  const plans = new Map<string, Omit<Port, 'route'>>();
  for (const mapping of mappings) {
    const { value, place } = mapping.config;
    for (const scheme of schemesOf(mapping)) {
      const wanted = value.from.port ?? settings[`${scheme}-port`] ?? DEFAULT_PORTS[scheme];
      const rivalAt = (key: string): Mapping | undefined => {
        const { http = [], https = [] } = plans.get(key)?.mappings ?? {};
        const sameHost = (one: Mapping): boolean => one.config.value.from.host === value.from.host;
        return (
          [...http, ...https].find((one) => one.service ?? mapping.service) ??
          { http, https }[scheme].find(sameHost)
        );
      };
      // Port 0 is any free port, so a second mapping for the same host simply gets another.
      let key = String(wanted);
      while (wanted === 0 && rivalAt(key)) key += '+';

      const rival = rivalAt(key);
      if (rival && (rival.service ?? mapping.service)) {
        const taken = `port ${wanted} is also mapped at ${rival.config.place}`;
        place.at('from').error(`${taken}, and gRPC and MQTT cannot share one. Change a port.`);
      } else if (rival) {
        const twice = `${formatAddress(value.from)} is already mapped at ${rival.config.place}.`;
        place.at('from').error(`${twice} Merge the two, or change a host or a port.`);
      }
      const plan = plans.get(key) ?? {
        key,
        wanted,
        mappings: { http: [], https: [] },
        service: mapping.service,
      };
      plan.mappings[scheme].push(mapping);
      plans.set(key, plan);
    }
  }

  const widened = isWidened(listenAddresses(settings.listen));
  const ports = [...plans.values()].map((plan) => {
    const router = (all: Mapping[]): HostRouter => {
      const [mapping] = all;
      // No web page can speak to a service, so there is no name to guard.
      return mapping?.service ? () => ({ mapping, params: NO_PARAMS }) : routeByHost(all, widened);
    };
    return {
      ...plan,
      route: { http: router(plan.mappings.http), https: router(plan.mappings.https) },
    };
  });
  for (const mapping of mappings) refuseSelfTarget(mapping, ports, settings);
  return ports;
}
