import type { ImaginedRequest } from '../http/imagined-request.js';
import type { Desk } from '../mocks/desk.js';
import type { Scope, Scopes } from '../mocks/scopes.js';
import type { Work } from '../state/store.js';
import type { MappingView, Status } from './shapes.js';

/** What the admin API can do to a running server. Each part follows its reloads. */
export interface Control {
  readonly scopes: Scopes;
  /** The config's folder. */
  readonly folder: string;
  /** Rises at each reload, and at each that fails. */
  readonly revision: number;
  readonly problems: Pick<Status, 'configError' | 'warnings'>;
  mappings(scope: Scope): MappingView[];
  /** Of the first mapping unless one is named. Throws a 404 for an unknown name. */
  desk(scope: Scope, mapping?: string | undefined): Desk;
  /** Of the first mapping that has the mock, unless one is named. Throws a 404 if none has. */
  deskWith(scope: Scope, id: string, mapping?: string | undefined): Desk;
  scenario(scope: Scope): string | undefined;
  transact<Result>(scope: Scope, work: Work<Result>): Promise<Result>;
  explain(
    request: Pick<ImaginedRequest, 'method' | 'url' | 'headers' | 'body'>,
    mapping: string,
  ): Promise<object>;
  /** Back to what the config says. */
  reset(scope: Scope): Promise<void>;
}
