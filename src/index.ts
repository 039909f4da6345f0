import { createHash, randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { App } from './app/app.js';
import { steeringOf } from './app/library.js';
import type { MockScope, Steering } from './app/library-types.js';
import type { ConfigInput } from './config/schema/config.js';

export type { MockHandle, MockScope } from './app/library-types.js';
export type { Handler } from './config/schema/handler.js';
export type { MockInput as Mock } from './config/schema/mock.js';
export type { Expectation, ReceivedCall } from './journal/shapes.js';

/** A config, in the same shape as the file. */
export type Config = ConfigInput;

/** A running server. */
export interface Mockover extends Steering {
  /** The URL of the first mapping, with the port that it got. */
  readonly url: string;
  /** Every mapping, in the order of the config. */
  readonly mappings: readonly { readonly name: string; readonly url: string }[];
  /** Present if the config asks for `admin`. */
  readonly adminUrl: string | undefined;
  /** A part of the server for one of several parallel tests. Without a name, it gets a new one. */
  scope(name?: string): MockScope;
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
    {
      exchange: ignore,
      hint: ignore,
      webhook: ignore,
      recorded: ignore,
      reloaded: ignore,
      reloadFailed: ignore,
    },
  );
  const mappings = (): Mockover['mappings'] =>
    app.prepared.mappings.map((one) => ({ name: one.name, url: app.urlsOf(one)[0] as string }));
  return {
    ...steeringOf(app.controls, ''),
    scope(name = randomUUID()) {
      // Any name will do, such as a test's title, though a header takes only ASCII.
      const sent = /^[!-~](?:[ -~]{0,198}[!-~])?$/.test(name)
        ? name
        : createHash('sha1').update(name).digest('hex');
      return { ...steeringOf(app.controls, sent), headers: { 'X-Mockover-Scope': sent } };
    },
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
