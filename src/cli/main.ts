import { Command } from 'commander';
import { packageVersion } from '../config/built-file.js';
import { describeFailure } from './failure.js';
import { collect, recipeOf, withConfigFlags, withImportFlags, withServingFlags } from './flags.js';
import { printableLines } from './log/printable.js';
import { serve } from './serve.js';

const FILE = 'a config file or folder (default: mockover.yaml, .yml or .json)';
const EXAMPLES = `
Examples:
  mockover --to https://api.example.com --mock 'GET /cart 500 delay=2s'
  mockover --port 8080 --mock '/users @users.json'
  mockover explain GET '/users/7?expand=roles'`;

const REMEDIES: [error: string, remedy: string][] = [
  ['too many arguments', "Put a value that has spaces in quotes, as in --mock 'GET /cart 500'."],
  ["unknown option '-v'", 'The version is -V, and --debug logs more.'],
];

function withRemedy(error: string): string {
  const [, remedy] = REMEDIES.find(([words]) => error.includes(words)) ?? [];
  return remedy ? `${error}${remedy}\n` : error;
}

/** The commands that make mocks from something else, or hold them against it. */
function addTrafficCommands(program: Command, version: string): void {
  withImportFlags(
    program
      .command('import')
      .argument('<file>', "another tool's mocks, an OpenAPI document or a HAR file"),
  )
    .description('print a file of another format as mocks')
    .option('-o, --out <file>', 'write them to this file')
    .option('--force', 'replace that file if it exists')
    .action(async (file, flags) => (await import('./import.js')).importFile(file, flags));

  withServingFlags(program.command('record').argument('[file]', 'a config whose mappings to use'))
    .description('forward, and write what passes as mocks')
    .option('-o, --out <folder>', 'where to write mockover.yaml', 'recording')
    .option('--keep <name>', 'a header, query or field not to redact, or "*"; repeatable', collect)
    .option('--redact <name>', 'a further one to redact; repeatable', collect)
    .action(async (file, flags) =>
      serve((await import('./record.js')).recordingOf(file, flags), flags, version),
    );

  withConfigFlags(program.command('drift').argument('[file]', FILE))
    .description('compare the mocks with the real API, and exit with 1 if their shapes differ')
    .option('-H, --header <line>', "a request header, as 'Name: value'; repeatable", collect)
    .option('--param <name=value>', 'the value of a path or query parameter; repeatable', collect)
    .option('-X, --method <method>', 'a method to send beside GET and HEAD; repeatable', collect)
    .option('--only <id>', 'only the mock with this id; repeatable', collect)
    .option('--proxy <url>', 'a company proxy to reach upstreams through')
    .option('--json', 'print the results as JSON')
    .action(async (file, flags) => (await import('./drift.js')).drift(file, flags));
}

function createProgram(version: string): Command {
  const program = new Command('mockover')
    .description('A local reverse proxy that lays mocks over a real API.')
    .version(version)
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(withRemedy(text)) })
    .showHelpAfterError('Run "mockover --help" for the commands and flags.');

  program
    .command('init')
    .description('write a short commented config')
    .option('-f, --from <url>', 'where to listen')
    .option('-t, --to <url>', 'the real API')
    .action(async (flags) => (await import('./init.js')).init(flags));

  withConfigFlags(program.command('check').argument('[file]', FILE))
    .description('validate a config, without using the network')
    .action(async (file, flags) => (await import('./check.js')).check(file, flags));

  withConfigFlags(program.command('explain').argument('<request...>'))
    .usage('[options] [file] METHOD URL')
    .description('say which mock would answer, and why the others would not')
    .option('-H, --header <line>', "a request header, as 'Name: value'; repeatable", collect)
    .option('-d, --data <body>', 'the request body, or @file')
    .option('--all', 'also list the mocks that are nowhere close')
    .action(async (words, flags) => (await import('./explain.js')).explain(words, flags));

  addTrafficCommands(program, version);

  program
    .command('cert')
    .argument('[file]', FILE)
    .description('create the local CA if needed, and say how to trust it')
    .option('--path', "print only the path of the CA's certificate")
    .option('--client <name>', 'write a client certificate with this common name, for mutual TLS')
    .option('--ou <unit>', 'its organisational unit')
    .option('--org <name>', 'its organisation')
    .option('--san <name>', 'a host, IP address, email or URI for it; repeatable', collect)
    .option('-o, --out <folder>', 'where to write it (default: here)')
    .option('--force', 'replace its files if they exist')
    .action(async (file, flags) => (await import('./cert.js')).cert(file, flags));

  return withServingFlags(program.argument('[file]', FILE))
    .addHelpText('after', EXAMPLES)
    .action((file, flags) => serve(recipeOf(file, flags), flags, version));
}

export async function main(): Promise<void> {
  // A reader such as `head` may close the pipe, and that is no reason to stop serving.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await createProgram(packageVersion()).parseAsync();
  } catch (error) {
    console.error(printableLines(describeFailure(error)));
    process.exitCode = 1;
  }
}
