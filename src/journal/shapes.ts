// The journal as the admin API and the library show it. This file imports nothing, since the
// dashboard reads it too.

export interface ExchangeSummary {
  id: number;
  /** When the request came, in ISO 8601. */
  timestamp: string;
  /** Null if no mapping is for the request's host. */
  mapping: string | null;
  method: string;
  /** The scheme, the host and the port that the client called. */
  origin: string;
  /** The path and the query, as they came. */
  url: string;
  /** Null until a status is sent, and for good if none ever is. */
  status: number | null;
  /** As in `X-Mockover-Served-By`. Null until it is known. */
  servedBy: string | null;
  mock: string | null;
  fault: string | null;
  /** Whether the answer is still to come, or still streaming. */
  isOpen: boolean;
  /** Until the end, or until now. */
  durationMs: number;
  /** Of the answer's body as it was sent. */
  size: number;
  /** The answer's media type. */
  type: string;
}

export interface Header {
  name: string;
  value: string;
  /** Present if the name suggests a credential. */
  isSecret?: true;
}

/** Unpacked and decoded. It has `text`, or else `base64`. */
export interface Body {
  /** On the wire. */
  size: number;
  /** Whether only its start was kept. */
  isTruncated: boolean;
  text?: string;
  base64?: string;
}

export interface Message {
  headers: Header[];
  body: Body;
}

/** One message of a WebSocket, a stream or a subscription. */
export interface ConversationMessage extends Body {
  /** `in` is from the client. */
  direction: 'in' | 'out';
  /** In ISO 8601. */
  timestamp: string;
  /** What the protocol calls it, such as its topic. */
  label?: string;
}

export interface ExchangeDetail extends ExchangeSummary {
  httpVersion: string;
  request: Message;
  response: Message;
  /** The latest, if there were more than the journal keeps. */
  messages: ConversationMessage[];
  messageCount: number;
  /** From the request to the answer's head. */
  waitMs: number | null;
  nearMisses: { id: string; reason: string }[];
  notes: string[];
  /** What a script printed. */
  console: string[];
  webhooks: {
    method: string;
    url: string;
    status: number | null;
    failure: string | null;
    durationMs: number;
  }[];
}

/** A request that was received. */
export interface ReceivedCall {
  /** In ISO 8601. */
  timestamp: string;
  method: string;
  path: string;
  /** A repeated name has a list. */
  query: Record<string, string | string[]>;
  /** Names are in their usual capitals, as in `Content-Type`. */
  headers: Record<string, string>;
  /** As text, unpacked. */
  body: string;
  /** Present once there is a conversation: what the client has sent in it, as text. */
  messages?: string[];
}

/** How often a mock should have been called. With nothing given: at least once. */
export interface Expectation {
  exactly?: number | undefined;
  atLeast?: number | undefined;
  atMost?: number | undefined;
}
