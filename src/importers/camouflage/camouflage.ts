import { statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { Foreign, Imported, Importer } from '../../config/format.js';
import { readNamedData } from '../../config/read-file.js';
import { filesIn, httpMocks, isForHttp, isForSockets, mocksAmong, socketMocks } from './folder.js';
import { importProject } from './project.js';
import { configIn } from './recognise.js';
import { Sources } from './sources.js';

/** The folders that Camouflage looks in unless it is told otherwise. */
const USUAL_FOLDERS = ['mocks', 'ws_mocks'];

function reported(foreign: Foreign, home: string, read: (sources: Sources) => Imported): Imported {
  const sources = new Sources(foreign, home);
  const imported = read(sources);
  sources.losses.report();
  return imported;
}

/** A file's path is that of its folder below the nearest `mocks`. Without one, it is `/`. */
function rootOf(file: string): string {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder))
    if (USUAL_FOLDERS.includes(basename(folder))) return folder;
  return dirname(file);
}

function importFile(foreign: Foreign): Imported {
  const root = rootOf(foreign.file);
  const mocksOf = isForSockets(foreign.file) ? socketMocks : httpMocks;
  return reported(foreign, dirname(root), (sources) => ({
    mocks: mocksOf([foreign.file], root, sources),
  }));
}

function importFolder(foreign: Foreign): Imported {
  const { file: folder, place } = foreign;
  const files = filesIn(folder, foreign);
  const usual = USUAL_FOLDERS.map((name) => join(folder, name));
  const below = (root: string): string[] => files.filter((file) => file.startsWith(root + sep));
  const inUsual = new Set(usual.flatMap(below));
  const isProject =
    inUsual.size > 0 &&
    !USUAL_FOLDERS.includes(basename(folder)) &&
    files.every((file) => inUsual.has(file) || !isForHttp(file));
  if (files.length === 0) place.warn('it has no .mock files yet.');
  return reported(foreign, isProject ? folder : dirname(folder), (sources) => ({
    mocks: (isProject ? usual : [folder]).flatMap((root) => mocksAmong(below(root), root, sources)),
  }));
}

export const importCamouflage: Importer = (foreign) => {
  const { file, value, place, watched } = foreign;
  if (!statSync(file).isDirectory()) {
    if (/\.mock$/i.test(file)) return importFile(foreign);
    return reported(foreign, dirname(file), (sources) => importProject({ value, place }, sources));
  }
  const configFile = configIn(file);
  if (!configFile) return importFolder(foreign);
  const config = readNamedData(configFile, place, watched);
  return config
    ? reported(foreign, file, (sources) => importProject(config, sources))
    : { mocks: [] };
};
