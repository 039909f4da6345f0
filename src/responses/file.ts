import { existsSync } from 'node:fs';
import { displayPath, whyUnreadable } from '../config/read-file.js';
import { sendFile } from '../http/send-file.js';
import { always, type Kind } from './kind.js';

/** A file, read on each request, so that an edit shows at once. */
export const file: Kind = ({ response: { code = 200, file: written = '' }, place, changes }) => {
  const path = place.resolve(written);
  if (!existsSync(path)) {
    place.at('file').warn(`${displayPath(path)} does not exist, so this mock answers 500 for now.`);
  }
  return always((exchange) =>
    sendFile(exchange, path, { code, changes }).catch((error) => {
      const remedy = 'Create the file, or correct "file"';
      throw new Error(`cannot read ${displayPath(path)}: ${whyUnreadable(error)}. ${remedy}`);
    }),
  );
};
