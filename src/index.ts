import { fileURLToPath } from 'node:url';
import { App } from './app/app.js';
import type { ConfigInput } from './config/schema/config.js';

/** A config, in the same shape as the file. */
export type Config = ConfigInput;

/** A running server. */
export interface Mockover {
  /** The URL of the first mapping, with the port that it got. */
  readonly url: string;
  /** Every mapping, in the order of the config. */
  readonly mappings: readonly { readonly name: string; readonly url: string }[];
  /** Present if the config asks for `admin`. */
  readonly adminUrl: string | undefined;
  /** Ends every connection, and leaves no handle open. */
  close(): Promise<void>;
}

/** Gives a config its type, so that an editor can check and complete it. */
export const defineConfig = (config: Config): Config => config;

const ignore = (): void => {};

/**
 * Starts a server from a config or from a config file. It prints nothing, and neither opens an
 * admin port nor watches files unless the config asks. Rejects with every mistake in the config.
 */
export async function start(config: Config | string | URL): Promise<Mockover> {
  const app = await App.start(
    { source: config instanceof URL ? fileURLToPath(config) : config },
    { admin: false, watch: false },
    { exchange: ignore, hint: ignore, webhook: ignore, reloaded: ignore, reloadFailed: ignore },
  );
  const mappings = (): Mockover['mappings'] =>
    app.prepared.mappings.map((one) => ({ name: one.name, url: app.urlsOf(one)[0] as string }));
  return {
    get url() {
      return mappings()[0]?.url as string;
    },
    get mappings() {
      return mappings();
    },
    adminUrl: app.adminUrl,
    close: () => app.close(),
  };
}
