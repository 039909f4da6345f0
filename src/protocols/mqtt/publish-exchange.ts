import type { Socket } from 'node:net';
import type { Address } from '../../config/address.js';
import { CarriedExchange } from '../../http/carried-exchange.js';
import { imagine } from '../../http/imagined-request.js';
import type { MockRequest } from '../../http/request.js';
import type { Publication, Publish } from './publication.js';
import { pathOfTopic } from './topic-pattern.js';

export interface Sender {
  clientId: string;
  username: string | undefined;
  socket: Socket;
  /** The broker's host and port. */
  host: string;
}

export function requestFor(
  { topic, payload, qos, retain }: Publication,
  { clientId, username, socket, host }: Sender,
  { scheme = 'http' }: Address,
): MockRequest {
  const user = username === undefined ? [] : ['Username', username];
  const request = imagine({
    scheme,
    host,
    method: 'PUBLISH',
    url: pathOfTopic(topic),
    headers: ['Client-Id', clientId, ...user, 'QoS', String(qos), 'Retain', String(retain)],
    body: payload,
    context: { topic, clientId },
    socket,
  });
  // With nothing to wait for, messages reach the mocks in the order in which they came.
  request.body.recall(payload);
  return request;
}

/** A client's message on its way through the mocks. It outlasts the client's connection. */
export class PublishExchange extends CarriedExchange {
  constructor(
    request: MockRequest,
    readonly received: Publication,
    private readonly toBroker: Publish,
  ) {
    super(request);
  }

  publish(publication: Publication): Promise<void> {
    this.transcript?.addMessage('out', publication.payload, publication.topic);
    return this.toBroker(publication);
  }
}
