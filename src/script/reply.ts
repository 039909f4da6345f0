import { parseJson, stringifyJson } from '../config/json.js';
import { messageOf } from '../config/user-error.js';
import type { Call } from '../state/call.js';
import type { BodyView, Question, Reply } from './protocol.js';
import { viewOf } from './request-facts.js';
import { STATE_METHODS } from './state-methods.js';

const METHODS = new Map(Object.entries(STATE_METHODS));

/** Answers what a script or a handler asks of the state or of the body. */
export function reply(call: Call, { name, args }: Question): Reply {
  try {
    const given = parseJson(args) as unknown[];
    const value =
      name === 'view'
        ? viewOf(call.request, given[0] as BodyView)
        : METHODS.get(name)?.(call.state, ...(given as [unknown, unknown, unknown]));
    return { json: value === undefined ? undefined : stringifyJson(value) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
