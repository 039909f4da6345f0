import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { isInside } from '../../config/containment.js';
import type { Located } from '../../config/place.js';
import { displayPath, whyUnreadable } from '../../config/read-file.js';
import type { MappingConfig } from '../../config/schema/mapping.js';
import { headerChanges } from '../../http/headers.js';
import { HttpError } from '../../http/http-error.js';
import type { MockRequest } from '../../http/request.js';
import { canonicalPath, decodeParam } from '../../matching/canonical-path.js';
import type { Step } from '../step.js';

interface Folder {
  /** As a `canonicalPath`. */
  prefix: string;
  dir: string;
  index: string | undefined;
}

/** The file that answers a request, if there is one. */
export type Statics = (request: MockRequest) => Promise<string | undefined>;

// No dotfiles, no `..`, and nothing that another system reads as a separator or a drive.
const REFUSED = /^\.|[/\\:\0]/;

async function fileIn(dir: string, segments: string[]): Promise<string | undefined> {
  try {
    const path = join(dir, ...segments);
    const file = (await stat(path)).isDirectory() ? join(path, 'index.html') : path;
    const isServed =
      (await stat(file)).isFile() && isInside(await realpath(dir), await realpath(file));
    return isServed ? file : undefined;
  } catch {
    return undefined;
  }
}

function foldersOf({ value: { statics = [] }, place }: Located<MappingConfig>): Folder[] {
  const entries = Array.isArray(statics)
    ? statics.map((one, at) => ({ ...one, at: place.at('statics', at, 'dir') }))
    : Object.entries(statics).map(([path, dir]) => {
        return { path, dir, index: undefined, at: place.at('statics', path) };
      });
  return entries.map(({ path, dir: written, index, at }) => {
    const dir = at.resolve(written);
    if (!existsSync(dir)) at.warn(`the folder ${displayPath(dir)} does not exist yet.`);
    const prefix = canonicalPath(path.replace(/^\/?/, '/').replace(/\/\*+$/, '/')) ?? path;
    return { prefix, dir, index: index && resolve(dir, index.replace(/^\//, '')) };
  });
}

export function compileStatics(config: Located<MappingConfig>): Statics | undefined {
  const folders = foldersOf(config).sort((a, b) => b.prefix.length - a.prefix.length);
  if (folders.length === 0) return undefined;

  return async (request) => {
    const path = request.isRead ? canonicalPath(request.path) : undefined;
    if (path === undefined) return undefined;
    const fitting = folders.filter(({ prefix }) => `${path}/`.startsWith(`${prefix}/`));
    for (const { prefix, dir } of fitting) {
      const segments = path.slice(prefix.length).split('/').map(decodeParam);
      const file = segments.some((one) => REFUSED.test(one))
        ? undefined
        : await fileIn(dir, segments);
      if (file) return file;
    }
    // A page's own API calls do not ask for HTML, and so still reach the upstream.
    const wantsPage = request.header('accept')?.includes('text/html');
    return wantsPage ? fitting.find(({ index }) => index)?.index : undefined;
  };
}

const AS_IT_IS = { code: 200, changes: headerChanges() };

export const serveStatics =
  (statics: Statics): Step =>
  async (exchange) => {
    const file = exchange.upgrade ? undefined : await statics(exchange.request);
    if (!file) return false;
    const { sendFile } = await import('../../http/send-file.js');
    exchange.servedBy = 'static';
    await sendFile(exchange, file, AS_IT_IS).catch((error) => {
      const remedy = 'Build it, or correct "statics".';
      throw new HttpError(
        500,
        `Cannot read ${displayPath(file)}: ${whyUnreadable(error)}. ${remedy}`,
      );
    });
    return true;
  };
