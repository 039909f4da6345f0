import { isMap, type JsonMap } from '../../config/json.js';

const mapsIn = (holder: unknown): JsonMap[] =>
  isMap(holder) ? Object.values(holder).filter(isMap) : [];

export const isEndpoint = (one: unknown): boolean =>
  isMap(one) && 'defaultResponse' in one && 'path' in one;

/** The client's own project files, which hold no REST mocks in any published shape. */
export const isProject = (document: unknown): boolean =>
  isMap(document) &&
  (String(document.schemaVersion).startsWith('dotmock/') ||
    (Array.isArray(document.apis) &&
      document.apis.some((api) => isMap(api) && 'subdomain' in api)));

export const isDotMock = (document: unknown): boolean =>
  isProject(document) ||
  [document].flat().some(isEndpoint) ||
  (isMap(document) &&
    mapsIn(document.paths)
      .flatMap(mapsIn)
      .some((one) => 'x-dotmock' in one));
