import { isMap, parseJson, stringifyJson } from '../config/json.js';
import type { Handler, HandlerAnswer } from '../config/schema/handler.js';
import { type HeaderList, JSON_TYPE } from '../http/headers.js';
import type { Call } from '../state/call.js';
import type { Host } from './guest/host.js';
import { ScriptRequest } from './guest/request.js';
import { ScriptResponse } from './guest/response.js';
import { createState } from './guest/state.js';
import { reply } from './reply.js';
import { factsOf } from './request-facts.js';
import type { Result } from './result.js';

const hostFor =
  (call: Call): Host =>
  (name, ...args) => {
    if (name === 'text') return call.request.body.text;
    if (name === 'json') return parseJson(call.request.body.text);
    const answer = reply(call, { name, args: stringifyJson(args) });
    if ('error' in answer) throw new Error(answer.error);
    return answer.json === undefined ? undefined : parseJson(answer.json);
  };

async function takeResponse(res: ScriptResponse, given: Response): Promise<void> {
  res.status = given.status;
  // `fetch` has unpacked the body, if that is where it came from.
  const names = [...new Set(given.headers.keys())].filter((name) => name !== 'content-encoding');
  for (const name of names)
    res.setHeader(
      name,
      name === 'set-cookie' ? given.headers.getSetCookie() : given.headers.get(name),
    );
  if (given.body) res.body = await given.arrayBuffer();
}

function takeAnswer(res: ScriptResponse, given: unknown): void {
  const remedy = 'Return {code, headers, json} or {code, headers, raw}, or a Response';
  if (!isMap(given)) throw new Error(`its handler returned no map. ${remedy}`);
  const { code = res.status, headers = {}, json, raw, ...others } = given as HandlerAnswer;
  const [other] = Object.keys(others);
  if (other !== undefined)
    throw new Error(`its handler returned the unknown key "${other}". ${remedy}`);
  res.status = code;
  res.setHeaders(headers);
  if (json !== undefined && !res.hasHeader('Content-Type'))
    res.setHeader('Content-Type', JSON_TYPE);
  if (json !== undefined || raw !== undefined)
    res.body = json === undefined ? raw : stringifyJson(json);
}

/** Runs a program's own function with what a script has. The request's body must be loaded. */
export async function runHandler(
  handler: Handler,
  call: Call,
  status: number,
  headers: HeaderList,
): Promise<Result> {
  const host = hostFor(call);
  const facts = factsOf(call.request);
  const res = new ScriptResponse(status, headers, [], stringifyJson);
  const returned = await handler(
    new ScriptRequest({ ...facts, pathParams: { ...facts.pathParams } }, host),
    res,
    createState(host),
  );
  if (returned instanceof Response) await takeResponse(res, returned);
  else if (returned !== undefined) takeAnswer(res, returned);
  return ScriptResponse.resultOf(res);
}
