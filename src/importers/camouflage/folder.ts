import { basename, dirname, join, relative, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Foreign } from '../../config/format.js';
import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { isMethod } from '../../config/schema/http.js';
import type { Node } from './nodes.js';
import type { Reporting } from './reply.js';
import { answerOf } from './responses.js';
import { matchingOf, pathOf, type Route } from './routes.js';
import type { Sources } from './sources.js';
import { parseMock } from './statements.js';
import { messagesOf } from './websocket.js';

const GLOB = '**/*.mock';
const SKIPPED = ['**/node_modules', '**/.git'];

const stemOf = (file: string): string => basename(file).replace(/\.mock$/i, '');

export const isForSockets = (file: string): boolean =>
  /^(?:connection|message)$/.test(stemOf(file));
export const isForHttp = (file: string): boolean => isMethod(stemOf(file));

const foldersOf = (file: string, root: string): string[] =>
  relative(root, dirname(file)).split(sep).filter(Boolean);

/** The .mock files below a folder, which is watched for more. */
export function filesIn(root: string, foreign: Foreign): string[] {
  for (const glob of [GLOB, `**/.*/${GLOB}`]) foreign.watchFolder(root, glob);
  const options = { cwd: root, dot: true, ignore: SKIPPED, expandDirectories: false };
  return globSync(GLOB, options)
    .sort()
    .map((file) => join(root, file));
}

function translated<Result>(
  path: string,
  sources: Sources,
  translate: (nodes: Node[], reporting: Reporting) => Result,
): Result {
  const file = sources.read(path);
  const nodes = parseMock(file, sources, isForSockets(path));
  return translate(nodes, { place: file.place, losses: sources.losses });
}

/** A file that is named for no method answers every one. */
export function httpMocks(files: string[], root: string, sources: Sources): Located<JsonMap>[] {
  const routes = files.map((file): Route & { file: string } => ({
    file,
    method: isForHttp(file) ? stemOf(file).toUpperCase() : undefined,
    folders: foldersOf(file, root),
  }));
  return matchingOf(routes).map(([{ file }, keys]) => ({
    value: { ...keys, ...sources.losses.answering(() => translated(file, sources, answerOf)) },
    place: sources.placeOf(file),
  }));
}

/** One mock for each folder that has a connection.mock or a message.mock. */
export function socketMocks(files: string[], root: string, sources: Sources): Located<JsonMap>[] {
  return [...new Set(files.map((file) => dirname(file)))].map((folder) => {
    const own = files.filter((file) => dirname(file) === folder);
    const keysOf = (file: string): [string, unknown][] => {
      const [first, ...more] = translated(file, sources, messagesOf);
      const key = stemOf(file) === 'connection' ? 'on-connect' : 'default-reply';
      return first ? [[key, more.length > 0 ? [first, ...more] : first]] : [];
    };
    const answer = sources.losses.answering(() => ({
      response: { websocket: Object.fromEntries(own.flatMap(keysOf)) },
    }));
    const file = own[0] ?? folder;
    return {
      value: { path: pathOf(foldersOf(file, root)), ...answer },
      place: sources.placeOf(file),
    };
  });
}

/** All mocks among the files of a folder. */
export function mocksAmong(files: string[], root: string, sources: Sources): Located<JsonMap>[] {
  const mocks = [
    ...httpMocks(files.filter(isForHttp), root, sources),
    ...socketMocks(files.filter(isForSockets), root, sources),
  ];
  for (const file of files) {
    if (isForHttp(file) || isForSockets(file) || sources.named.has(file)) continue;
    const fault = 'no mock imports this file, and it is not named for a method, as GET.mock is.';
    sources.losses.note(sources.placeOf(file), `${fault} It is ignored.`);
  }
  return mocks;
}
