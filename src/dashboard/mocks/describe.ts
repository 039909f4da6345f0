import type { MockView } from '../../admin/shapes.js';
import { responsesOf } from '../api/mocks.js';

const BODIES = 'json raw base64 template file url fake script script-file sse chunked graphql soap';
/** These have no status of their own. */
const OTHERS = 'forward patch websocket grpc mqtt'.split(' ');
const KINDS = [...BODIES.split(' '), ...OTHERS];
const FILTERS = 'queries headers cookies body graphql soap-action client-cert when'.split(' ');

export const ORIGINS = {
  config: { label: 'config', hint: 'From the config file' },
  resource: { label: 'resource', hint: 'A route of a resource' },
  edited: { label: 'edited', hint: 'From the config file, with changes that are not in the file' },
  runtime: { label: 'run time', hint: 'Added while Mockover runs, and not in the config file' },
};

export const methodOf = ({ method = 'any' }: MockView): string =>
  [method].flat().join(' ').toUpperCase();

export const pathOf = (mock: MockView): string =>
  String(mock.path ?? mock['path-regex'] ?? mock.topic ?? '');

/** Names the filters but not their values, which may be secrets. */
export function conditionsOf(mock: MockView): string {
  const filters = FILTERS.filter((key) => key in mock);
  return filters.length > 0 ? `by ${filters.join(', ')}` : '';
}

/** As `500 json · 2s`. */
export function answerOf(mock: MockView): string {
  if (mock['x-mockover'].source === 'resource') return '';
  const responses = responsesOf(mock);
  if (responses.length > 1) return `${responses.length} responses · ${mock.pick ?? 'first'}`;
  const [response = {}] = responses;
  const kind = response.fault ? `fault ${response.fault}` : KINDS.find((key) => key in response);
  const isOwn = !response.fault && !OTHERS.includes(kind ?? '');
  const answer = [response.code ?? (isOwn && 200), kind].filter(Boolean).join(' ');
  return response.delay ? `${answer} · delay ${response.delay}` : answer;
}

export const searchTextOf = (mock: MockView): string =>
  [
    mock.id,
    methodOf(mock),
    pathOf(mock),
    mock.description,
    mock.scenario,
    ORIGINS[mock['x-mockover'].source].label,
  ].join(' ');
