import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { MappingView } from '../admin/shapes.js';
import type { Client } from './api/client.js';

export interface Notice {
  text: string;
  isFailure?: boolean;
  undo?(): Promise<unknown>;
}

/** What every page knows of the server, in the chosen scope. */
export interface Session {
  client: Client;
  mappings: MappingView[];
  /** Rises when mocks, modes, the scenario or the config change. */
  revision: number;
  /** Rises with traffic. */
  activity: number;
  notify(notice: Notice | undefined): void;
  /** Runs an action, and tells the user if it fails. */
  attempt(action: () => Promise<unknown>): Promise<void>;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => useContext(SessionContext) as Session;
