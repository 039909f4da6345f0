import { asShortText, bytesOf } from '../http/bytes.js';
import { allowsBody } from '../http/head.js';
import { applyChanges, headerValue, JSON_TYPE } from '../http/headers.js';
import { isJsonText, PLAIN_TYPE } from '../http/text-type.js';
import type { Call } from '../state/call.js';
import type { RenderBody } from '../template/compile.js';
import { always, type Delivery, type Overlay, type Responder } from './kind.js';

/** An answer that is all in memory. `type` applies unless the response names its own. */
export function wholeBody(
  { code = 200, changes }: Overlay,
  content: Buffer | string,
  type: string | undefined,
  isConstant = false,
): Delivery {
  const body = typeof content === 'string' ? bytesOf(content) : asShortText(content);
  const length = String(body.length);
  const described = type
    ? ['Content-Type', type, 'Content-Length', length]
    : ['Content-Length', length];
  const head = {
    code,
    isConstant,
    headers: allowsBody(code) ? applyChanges(described, changes) : changes.lines,
  };
  return (exchange) => exchange.send(head, body);
}

/** The same body for every request. */
export function constantBody(content: Buffer | string, type: string | undefined): Responder {
  const body = typeof content === 'string' ? Buffer.from(content) : content;
  return always((own) => wholeBody(own, body, type, true));
}

/** With the status that a template has asked for, if one has. */
export const afterRendering = (own: Overlay, { code }: Call): Overlay =>
  code === undefined ? own : { ...own, code };

/** A template's output. `type` is that of its source, where that has one. */
export function renderedBody(
  render: RenderBody,
  call: Call,
  own: Overlay,
  type?: string,
): Delivery {
  const { text, type: known } = render(
    call,
    headerValue(own.changes.lines, 'content-type') ?? type,
  );
  // What a request put into the text may make it JSON, but never markup.
  const sent = known ?? (isJsonText(text) ? JSON_TYPE : PLAIN_TYPE);
  return wholeBody(afterRendering(own, call), text, sent);
}
