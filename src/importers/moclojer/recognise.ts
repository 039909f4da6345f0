import { isMap } from '../../config/json.js';

function isEntry(entry: unknown): boolean {
  if (!isMap(entry) || 'path' in entry || 'response' in entry) return false;
  const { endpoint, websocket } = entry;
  // Other tools have a "websocket" too, so its keys must tell.
  const isSocket = isMap(websocket) && ('on-connect' in websocket || 'on-message' in websocket);
  return isSocket || (isMap(endpoint) && ('path' in endpoint || 'response' in endpoint));
}

export const isMoclojer = (document: unknown): boolean => [document].flat().some(isEntry);
