import type { Format } from '../config/format.js';
import { isMap, type JsonMap } from '../config/json.js';
import { isBeeceptor } from './beeceptor/recognise.js';
import { isCamouflage, isCamouflageConfig } from './camouflage/recognise.js';
import { isDotMock } from './dotmock/recognise.js';
import { isMockd } from './mockd/recognise.js';
import { isMocked } from './mocked/recognise.js';
import { isMockoon } from './mockoon/recognise.js';
import { isMoclojer } from './moclojer/recognise.js';
import { isVoodoo, isVoodooFolder } from './voodoo/recognise.js';

const isOpenApi = (document: unknown): document is JsonMap =>
  isMap(document) && ('openapi' in document || 'swagger' in document) && !('mappings' in document);

/** Every format that can be served, included or imported. Each is loaded when a file needs it. */
export const FORMATS: Format[] = [
  {
    name: 'openapi',
    takes: ['tags', 'operations', 'validate', 'base-path', 'remote-refs'],
    recognises: (document, options) =>
      isOpenApi(document) && !options['mocks-file'] && !isDotMock(document),
    load: async () => (await import('./openapi/openapi.js')).importOpenApi,
  },
  {
    name: 'har',
    takes: ['hosts'],
    recognises: (document) => isMap(document) && isMap(document.log) && 'entries' in document.log,
    load: async () => (await import('./har/har.js')).importHar,
  },
  {
    name: 'moclojer',
    takes: ['mocks-file'],
    recognises: (document, options) =>
      isMoclojer(document) || (isOpenApi(document) && options['mocks-file'] !== undefined),
    claims: (path, isFolder) => !isFolder && /\.edn$/i.test(path),
    load: async () => (await import('./moclojer/moclojer.js')).importMoclojer,
  },
  {
    name: 'mockd',
    takes: [],
    recognises: isMockd,
    load: async () => (await import('./mockd/mockd.js')).importMockd,
  },
  {
    name: 'mockoon',
    takes: [],
    recognises: isMockoon,
    load: async () => (await import('./mockoon/mockoon.js')).importMockoon,
  },
  {
    name: 'camouflage',
    takes: [],
    recognises: isCamouflageConfig,
    claims: isCamouflage,
    load: async () => (await import('./camouflage/camouflage.js')).importCamouflage,
  },
  {
    name: 'voodoo',
    takes: ['templates'],
    recognises: isVoodoo,
    claims: (path, isFolder) => isFolder && isVoodooFolder(path),
    load: async () => (await import('./voodoo/voodoo.js')).importVoodoo,
  },
  {
    name: 'mocked',
    takes: [],
    recognises: isMocked,
    load: async () => (await import('./mocked/mocked.js')).importMocked,
  },
  {
    name: 'beeceptor',
    takes: [],
    recognises: isBeeceptor,
    load: async () => (await import('./beeceptor/beeceptor.js')).importBeeceptor,
  },
  {
    name: 'dotmock',
    takes: ['tags', 'operations', 'validate', 'base-path'],
    recognises: (document, options) => isDotMock(document) && !options['mocks-file'],
    load: async () => (await import('./dotmock/dotmock.js')).importDotMock,
  },
];
