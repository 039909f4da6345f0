import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { Recipe } from '../app/prepare.js';
import { configFileIn } from '../config/load.js';
import type { ImportOptions } from '../config/schema/include.js';
import { nearest } from '../config/suggest.js';
import { UserError } from '../config/user-error.js';
import { applyFlags, type Flags } from './apply-flags.js';

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** The flags for a file in another format. */
export const withImportFlags = (command: Command): Command =>
  command
    .option('--format <name>', "the file's format, if its content does not tell")
    .option('--tag <tag>', 'OpenAPI: only the operations with this tag; repeatable', collect)
    .option('--operation <id>', 'OpenAPI: only the operation with this id; repeatable', collect)
    .option('--validate', 'OpenAPI: refuse requests that do not fit')
    .option('--base-path <path>', "OpenAPI: in place of the server's own")
    .option('--remote-refs', 'OpenAPI: fetch each $ref that is a URL')
    .option('--host <name>', 'HAR: only the requests to this host; repeatable', collect)
    .option('--mocks-file <file>', 'OpenAPI: a file with the response for each operation')
    .option('--templates <folder>', 'the folder of templates, if the format has one');

/** The flags that shape the config. Every command that reads one takes them. */
export const withConfigFlags = (command: Command): Command =>
  withImportFlags(
    command
      .option('-c, --config <file>', 'the config file or folder')
      .option('-f, --from <url>', 'where to listen; repeatable, in pairs with --to', collect)
      .option('-t, --to <url>', "the real API; alone, it applies to the file's mappings", collect)
      .option('-p, --port <port>', 'move the first mapping, and those that share its port')
      .option('--mode <mode>', 'what unmocked requests get: fallback or strict')
      .option('-m, --mock <mock>', "such as 'GET /cart 500 delay=2s'; repeatable", collect)
      .option('--scenario <name>', 'the active scenario')
      .option('--seed <number>', 'make every random choice repeatable'),
  );

export const withServingFlags = (command: Command): Command =>
  withConfigFlags(command)
    .option('--listen <address>', 'the address to bind, such as 0.0.0.0; repeatable', collect)
    .option('--proxy <url>', 'a company proxy to reach upstreams through')
    .option('--cors-origin <origin>', 'a further web origin that may call; repeatable', collect)
    .option('--admin-port <port>', 'the port of the admin API (default: 4290)')
    .option('--no-admin', 'open no admin port')
    .option('--no-watch', 'do not reload when the config changes')
    .option('--poll', 'watch by polling, for mounts that send no events')
    .option('-q, --quiet', 'print only warnings and errors')
    .addOption(new Option('--log <format>', 'the form of the log').choices(['text', 'json']))
    .option('--debug', 'also log headers, and the mocks that nearly matched');

const NOTHING_TO_SERVE = `There is no mockover.yaml in this folder. Do one of these:

  mockover init                        write a short config to edit
  mockover FILE                        use another file
  mockover --to https://api.example.com --mock 'GET /cart 500'`;

const importOptionsOf = (flags: Flags): ImportOptions => ({
  format: flags.format,
  tags: flags.tag,
  operations: flags.operation,
  validate: flags.validate,
  'base-path': flags.basePath,
  'remote-refs': flags.remoteRefs,
  hosts: flags.host,
  'mocks-file': flags.mocksFile && resolve(flags.mocksFile),
  templates: flags.templates && resolve(flags.templates),
});

const COMMANDS = ['init', 'check', 'explain', 'import', 'record', 'drift', 'cert'];

/** What a word that names no file was most likely meant to be. */
function remedyFor(word: string): string | undefined {
  if (/^https?:\/\//i.test(word)) return 'To forward to it, put --to before it.';
  if (word === 'help') return 'Run "mockover --help".';
  if (['serve', 'start', 'run'].includes(word)) return 'To serve, run "mockover" alone.';
  const command = nearest(word, COMMANDS);
  return command && `Did you mean "${command}"?`;
}

/** The config that a command line means. */
export function recipeOf(
  file: string | undefined,
  flags: Flags,
  { findsFile = true } = {},
): Recipe {
  if (file !== undefined && flags.config !== undefined) {
    throw new UserError(`Both ${file} and --config ${flags.config} name a config. Keep one.`);
  }
  const remedy = file && !existsSync(file) && remedyFor(file);
  if (remedy) throw new UserError(`"${file}" is no file or command. ${remedy}`);

  const named = file ?? flags.config ?? (findsFile ? configFileIn(process.cwd()) : undefined);
  if (!named && !flags.from && !flags.to && !flags.mock) throw new UserError(NOTHING_TO_SERVE);
  return {
    source: named ?? (flags.from ? {} : { mocks: [] }),
    options: importOptionsOf(flags),
    adjust: (config, problems) => applyFlags(config, flags, problems),
  };
}
