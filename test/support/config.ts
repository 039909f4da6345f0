import { join } from 'node:path';
import { prepare } from '../../src/app/prepare.js';
import { folderWith } from './servers.js';

/** Prepares `mockover.yaml`, which is the text given or one of several files. */
export function prepareFiles(files) {
  const folder = folderWith(
    typeof files === 'object' && !Buffer.isBuffer(files) ? files : { 'mockover.yaml': files },
  );
  return prepare({ source: join(folder, 'mockover.yaml') });
}

const tidy = (problems) =>
  problems.map(({ where, message }) => `${where.replace(/^.*[/\\]/, '')} ${message}`);

async function refusal(preparing) {
  const error = await preparing.then(
    () => new Error('The config was accepted.'),
    (thrown) => thrown,
  );
  if (!error.problems) throw error;
  return tidy(error.problems);
}

/** The errors of a config, each as `file:line:column message`. */
export const errorsIn = (files) => refusal(prepareFiles(files));

export const warningsIn = async (files) => tidy((await prepareFiles(files)).warnings);

export const errorsOfMapping = (mapping, settings = {}) =>
  refusal(
    prepare({ source: { ...settings, mappings: [{ from: 'http://localhost:1', ...mapping }] } }),
  );

export const errorOfMock = async (mock) => (await errorsOfMapping({ mocks: [mock] })).join('\n');
