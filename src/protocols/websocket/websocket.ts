import type { WebSocketConfig } from '../../config/schema/websocket.js';
import { headerValues } from '../../http/headers.js';
import { HttpError } from '../../http/http-error.js';
import type { MockRequest } from '../../http/request.js';
import type { Kind } from '../../responses/kind.js';
import { Conversation } from '../conversation.js';
import { acceptWebSocket } from './accept.js';
import type { Received } from './frames.js';
import { type Outgoing, Peer } from './peer.js';
import { compileReactions, compileReplies, type React } from './replies.js';
import { compileSteps, Walk } from './steps.js';

/** The clients of one mock in one scope. */
class Clients {
  count = 0;
  /** Where the steps go on, with `resume`. */
  readonly progress = { done: 0 };
  readonly #rooms = new Map<string, Set<Peer>>();

  /** Those on one path are a room, so `/chat/{room}` has many. */
  join(path: string, create: (room: Set<Peer>) => Peer): Peer {
    const room = this.#rooms.get(path) ?? new Set();
    const peer = create(room);
    this.#rooms.set(path, room.add(peer));
    this.count++;
    peer.conversation.ending.listen(() => {
      this.count--;
      room.delete(peer);
      if (room.size === 0) this.#rooms.delete(path);
    });
    return peer;
  }
}

/** Without a list, any will do: a browser hangs up unless one of its offers is taken. */
const chooseAmong = (
  offered: Iterable<string>,
  { subprotocols }: WebSocketConfig,
): string | false => [...offered].find((one) => subprotocols?.includes(one) ?? true) ?? false;

function admit(request: MockRequest, config: WebSocketConfig, clients: Clients): void {
  const offered = headerValues(request.headers, 'sec-websocket-protocol')
    .join()
    .match(/[^\s,]+/g);
  if (config['require-subprotocol'] && !chooseAmong(offered ?? [], config)) {
    const wanted = config.subprotocols?.join(' or ') ?? 'a subprotocol';
    throw new HttpError(400, `This WebSocket speaks ${wanted}. Offer that when you connect.`);
  }
  if (clients.count >= (config['max-connections'] ?? Infinity)) {
    const fault = `This WebSocket has its ${clients.count} connections.`;
    throw new HttpError(503, `${fault} Close one, or raise "max-connections".`);
  }
}

const MAX_QUEUED = 64;

/** Takes a client's messages one at a time, after `first`, and reads no faster than that. */
function listen(
  peer: Peer,
  first: Promise<void>,
  take: (message: Received) => Promise<void>,
): void {
  const { socket, conversation } = peer;
  let [turn, queued, index] = [first, 0, 0];
  socket.on('message', (bytes: Buffer, isBinary) => {
    peer.note('in', { bytes, isBinary });
    const request = conversation.request.continued({ index: index++ }, { bytes });
    if (++queued > MAX_QUEUED) socket.pause();
    // What a client sent before it left still counts.
    turn = turn
      .then(() => (conversation.isInterrupted ? undefined : take({ bytes, isBinary, request })))
      .catch(peer.fail)
      .finally(() => --queued === 0 && socket.resume());
  });
}

interface Script {
  greeting: Outgoing[];
  react: React;
  walk: Walk;
  start(): Promise<void>;
}

function converse(peer: Peer, { greeting, react, walk, start }: Script): void {
  const greeted = peer.sendAll(greeting).catch(peer.fail);
  const isDelayed = greeting.some(({ config }) => config.delay);
  greeted.then(start).catch(peer.fail);
  listen(peer, isDelayed ? Promise.resolve() : greeted, async (message) =>
    react(peer, message, await walk.offer(message)),
  );
}

/** Accepts a WebSocket, and talks on it. */
export const websocket: Kind = async (setting) => {
  const config = setting.response.websocket ?? {};
  const place = setting.place.at('websocket');
  const greet = await compileReplies(config['on-connect'], place.at('on-connect'), setting);
  const react = await compileReactions(config, place, setting);
  const steps = await compileSteps(config, place, setting);
  const terms = {
    maxMessageSize: config['max-message-size'] ?? setting.limits.requestBody,
    subprotocol: (offered: Set<string>) => chooseAmong(offered, config),
  };

  return async (call, { changes }) => {
    const clients = call.memory.of(config, () => new Clients());
    admit(call.request, config, clients);
    const greeting = await greet(call);
    return (exchange) => {
      // Others may have come while this one was decided or delayed.
      admit(call.request, config, clients);
      const conversation = new Conversation(call, setting);
      const socket = acceptWebSocket(exchange, conversation, { ...terms, changes });
      if (!socket) return;
      const peer = clients.join(
        call.request.path,
        (room) => new Peer(socket, conversation, room, config),
      );
      const walk = new Walk(steps, peer);
      const progress = config.resume ? clients.progress : { done: 0 };
      const start = (): Promise<void> => walk.run(steps.length && (config.repeat ?? 1), progress);
      converse(peer, { greeting, react, walk, start });
    };
  };
};
