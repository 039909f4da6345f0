import { isMap } from '../../config/json.js';

const OWN_KEYS = ['serverConfig', 'statefulResources', 'websocketEndpoints', 'customOperations'];
const BLOCKS = ['matcher', 'http', 'websocket', 'grpc', 'mqtt', 'soap', 'oauth'];

/** A mock of ours has its path beside these keys, and `graphql` as a filter. */
const isTheirMock = (mock: unknown): boolean =>
  isMap(mock) &&
  !('path' in mock || 'path-regex' in mock || 'topic' in mock) &&
  (BLOCKS.some((key) => isMap(mock[key])) || (isMap(mock.graphql) && 'path' in mock.graphql));

export function isMockd(document: unknown): boolean {
  if (!isMap(document) || ['mappings', 'openapi', 'swagger'].some((key) => key in document))
    return false;
  const { mocks, version } = document;
  if (OWN_KEYS.some((key) => key in document)) return true;
  if (Array.isArray(mocks) && mocks.length > 0) return mocks.some(isTheirMock);
  const lists = [mocks, document.tables, document.imports];
  return /^1(?:\.0)?$/.test(String(version)) && lists.some(Array.isArray);
}
