import type { Foreign } from '../../config/format.js';
import type { ImportOptions } from '../../config/schema/include.js';
import { Losses } from '../translation/losses.js';
import { fieldsOf } from '../translation/part.js';
import { Files } from './files.js';
import type { Part } from './part.js';
import { References } from './references.js';
import { Schemas } from './schemas.js';

/** An API's description, and what every step of its translation needs. */
export interface Description {
  root: Part;
  isSwagger: boolean;
  options: ImportOptions;
  files: Files;
  references: References;
  losses: Losses;
  requestSchemas: Schemas;
  responseSchemas: Schemas;
}

/** Gives nothing, after an error, for a version that is not known. */
export async function openDescription(document: Foreign): Promise<Description | undefined> {
  const files = new Files(document);
  const { root } = files;
  const { openapi, swagger } = fieldsOf(root);
  const version = String(openapi ?? swagger ?? '').trim();
  if (!/^[23](?:\.|$)/.test(version)) {
    const found = version ? `is of version ${version}` : 'states no version';
    root.place
      .at(swagger === undefined ? 'openapi' : 'swagger')
      .error(`this document ${found}. Mockover reads OpenAPI 2.0, 3.0 and 3.1.`);
    return undefined;
  }
  const { options } = document;
  if (options['remote-refs']) await files.fetchRemote();
  const shared = { references: new References(files), losses: new Losses() };
  const setting = { ...shared, hasRefSiblings: /^3\.[1-9]/.test(version) };
  return {
    ...shared,
    root,
    isSwagger: version.startsWith('2'),
    options,
    files,
    requestSchemas: new Schemas({ ...setting, side: 'request' }),
    responseSchemas: new Schemas({ ...setting, side: 'response' }),
  };
}
