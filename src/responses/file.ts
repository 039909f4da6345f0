import { existsSync } from 'node:fs';
import { readFile, realpath, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { lookup } from 'mime-types';
import { isInside } from '../config/containment.js';
import { displayPath, whyUnreadable } from '../config/read-file.js';
import { HttpError } from '../http/http-error.js';
import { sendFile, typeOfFile } from '../http/send-file.js';
import type { Soon } from '../http/soon.js';
import type { Call } from '../state/call.js';
import type { Delivery, Kind, KindSetting, Overlay } from './kind.js';
import { type Content, isBinaryType, TemplatedContent } from './templated-content.js';

const unreadable =
  (path: string) =>
  (error: unknown): never => {
    const remedy = 'Create the file, or correct "file"';
    throw new Error(`cannot read ${displayPath(path)}: ${whyUnreadable(error)}. ${remedy}`);
  };

/** The path for a call. A computed one stays in the folder that its fixed start names. */
async function compilePath(setting: KindSetting): Promise<(call: Call) => Soon<string>> {
  const { response, place, templates } = setting;
  const [written, at] = [response.file ?? '', place.at('file')];
  const isFixed = !templates.varies(written);
  const start = at.resolve(isFixed ? written : written.replace(/[^/\\]*?\{\{.*/s, ''));
  if (!existsSync(start)) {
    at.warn(`${displayPath(start)} does not exist, so this mock answers 500 for now.`);
  }
  if (isFixed) return () => start;

  const render = await templates.text(written, at, 'file name');
  const refuse = (): never => {
    throw new HttpError(403, `The file that this request names is outside ${displayPath(start)}.`);
  };
  return async (call) => {
    const path = place.resolve(render(call));
    if (!isInside(start, path)) refuse();
    const real = await realpath(path).catch(unreadable(path));
    return isInside(await realpath(start), real) ? path : refuse();
  };
}

/** Nothing for a file that is too large to be a template. */
async function contentOf(path: string, limit: number): Promise<Content | undefined> {
  if ((await stat(path)).size > limit) return undefined;
  const bare = path.replace(/\.(?:hbs|handlebars|mustache|te?mpl|tpl)$/i, '');
  const type = lookup(extname(bare)) ? typeOfFile(bare) : undefined;
  return { name: displayPath(path), bytes: await readFile(path), type };
}

const asItIs =
  (path: string, { code = 200, changes }: Overlay): Delivery =>
  (exchange) =>
    sendFile(exchange, path, { code, changes }).catch(unreadable(path));

/** A file, read on each request, so that an edit shows at once. */
export const file: Kind = async (setting) => {
  const { response, place, limits } = setting;
  const pathFor = await compilePath(setting);
  if (!response.templated) {
    return async (call, own) => {
      const path = await pathFor(call);
      // Found out only in the sending, a missing file would leave the changes standing.
      if (call.state.changes.size > 0) await stat(path).catch(unreadable(path));
      return asItIs(path, own);
    };
  }

  const templated = new TemplatedContent(setting);
  const read = (path: string): Promise<Content | undefined> =>
    contentOf(path, limits.templateOutput).catch(unreadable(path));
  const atStart = await read(place.resolve(response.file ?? '')).catch(() => undefined);
  if (atStart) await templated.check(atStart);
  return async (call, own) => {
    const path = await pathFor(call);
    const content = await read(path);
    if (content) return (await templated.render(content, call, own)) ?? asItIs(path, own);
    if (isBinaryType(typeOfFile(path))) return asItIs(path, own);
    throw new Error(`${displayPath(path)} is too large to render. Raise "limits.template-output"`);
  };
};
