import { type MockRequest, NO_PARAMS, type Params } from '../http/request.js';
import type { Call } from '../state/call.js';
import { failureOf, type Mock } from './mock.js';

/** A preflight asks about another method, so only a mock that names OPTIONS means to answer it. */
export function takesMethod({ methods }: Mock, request: MockRequest): boolean {
  if (!methods) return !request.isPreflight;
  return methods.includes(request.method) || (request.method === 'HEAD' && methods.includes('GET'));
}

export const isOn = (mock: Mock, scenario: string | undefined): boolean =>
  mock.enabled && (mock.scenario === undefined || mock.scenario === scenario);

/** If the path fits, the request takes on the mock's parameters. */
export function takesPath(mock: Mock, request: MockRequest, path: string): boolean {
  let params: Params | undefined;
  try {
    params = mock.pattern.match(path);
  } catch (error) {
    throw failureOf(mock, error);
  }
  if (!params) return false;
  const { hostParams } = request;
  request.params = hostParams === NO_PARAMS ? params : { ...hostParams, ...params };
  return true;
}

/** `unread` means that all else holds, and the body must be loaded to decide. */
export function meetsConditions(mock: Mock, call: Call): boolean | 'unread' {
  try {
    for (const condition of mock.conditions) {
      const status = condition.needsBody ? call.request.body.status : 'loaded';
      if (status !== 'loaded') return status === 'unread' && 'unread';
      if (!condition.test(call)) return false;
    }
    return true;
  } catch (error) {
    throw failureOf(mock, error);
  }
}
