// What the admin API answers, for itself and for the dashboard. docs/admin-api.yaml has the routes.

export type {
  Body,
  ConversationMessage,
  ExchangeDetail,
  ExchangeSummary,
  Header,
  Message,
} from '../journal/shapes.js';

export type Mode = 'strict' | 'fallback';

export interface MappingView {
  name: string;
  urls: string[];
  /** Without any login. */
  to: string | null;
  mode: Mode;
}

/** A mock in the config's own shape, which can be sent back as it is. */
export interface MockView {
  [key: string]: unknown;
  id: string;
  enabled: boolean;
  /** The name of the response that is always sent. */
  pinned: string | null;
  'x-mockover': {
    mapping: string;
    /** `edited` is a mock of the config with changes made at run time. */
    source: 'config' | 'resource' | 'edited' | 'runtime';
    calls: number;
  };
}

export interface ScenarioView {
  scenario: string | null;
  available: string[];
}

export interface Status {
  version: string;
  /** Why the last reload failed. The config before it is being served. */
  configError: string | null;
  warnings: string[];
  scopes: string[];
}

export interface StateItem {
  /** `datastore` is a plain value, and `collection` the items of a resource. */
  type: 'datastore' | 'counter' | 'list' | 'collection';
  key: string;
  value: unknown;
  /** In ISO 8601. */
  expires?: string;
}

export interface Mistake {
  field: string;
  message: string;
  /** In a body that was sent as YAML. */
  line?: number;
  column?: number;
}

export interface Failure {
  error: string;
  message: string;
  statusCode: number;
  errors?: Mistake[];
}
