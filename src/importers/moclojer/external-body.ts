import { readFileSync, statSync } from 'node:fs';
import { decodeText } from '../../config/decode-text.js';
import type { Foreign } from '../../config/format.js';
import type { Place } from '../../config/place.js';
import { displayPath, whyUnreadable } from '../../config/read-file.js';
import { errorResponse } from '../../config/stand-in.js';
import { parseYaml } from '../../config/yaml-document.js';
import { isJsonType } from '../../http/headers.js';
import { child, type Part, textOf, Untranslatable } from '../translation/part.js';
import {
  addressOf,
  type Content,
  contentOf,
  dataOf,
  inSelmer,
  JSON_TYPE,
  type Setting,
} from './content.js';
import { candidatesFor } from './file-candidates.js';
import { holdsSelmer } from './selmer/tokens.js';

export interface Source extends Setting {
  document: Foreign;
}

/** One of the bodies that a response may have. The last has no `when`. */
export type Variant = Content & { when?: string };

interface External {
  part: Part;
  provider: string;
  /** The stated `Content-Type`. */
  type: string | undefined;
  source: Source;
}

async function rowsOf(file: string, part: Part): Promise<unknown[]> {
  const { readSheet } = await import('read-excel-file/node');
  try {
    const sheet = textOf(child(part, 'sheet-name'));
    const [names = [], ...rows] = await readSheet(readFileSync(file), sheet ?? 1);
    const plain = (cell: unknown): unknown => (cell instanceof Date ? cell.toISOString() : cell);
    const columns = [...names.entries()].filter(([, name]) => name !== null);
    return rows.map((row) =>
      Object.fromEntries(columns.map(([at, name]) => [plain(name), plain(row[at] ?? null)])),
    );
  } catch (error) {
    const reason = whyUnreadable(error).replace(/\.$/, '');
    throw new Untranslatable(
      part.place,
      `cannot read the sheet in ${displayPath(file)}: ${reason}.`,
    );
  }
}

/** A larger file is taken to be data, and is not searched for templates. */
const MAX_TEMPLATE = 5 * 1024 * 1024;

/** Nothing for a file that is binary, or missing: `file` reports that in its own way. */
function textIn(file: string): string | undefined {
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > MAX_TEMPLATE) return undefined;
    const { text } = decodeText(readFileSync(file));
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

function yamlIn(text: string, place: Place): unknown {
  const { value, mistakes } = parseYaml(text);
  if (mistakes[0]) throw new Untranslatable(place, `this is no YAML: ${mistakes[0].message}`);
  return value;
}

/** The content of a file that cannot be sent as it is. Nothing for one that can. */
async function translated(file: string, external: External): Promise<Content | undefined> {
  const { part, provider, type, source } = external;
  source.document.watched.add(file);
  if (provider === 'xlsx') {
    const rows = { value: await rowsOf(file, part), place: part.place.asOrigin() };
    return { keys: { json: dataOf(rows, source) } };
  }
  const text = textIn(file);
  if (text === undefined) return undefined;
  const place = part.place.inFile(displayPath(file), text);
  if (/^ya?ml$/.test(provider) && isJsonType(type))
    return { keys: { json: dataOf({ value: yamlIn(text, place), place }, source) } };
  return holdsSelmer(text) ? contentOf({ value: text, place }, source, type) : undefined;
}

/** For a name that the request completes: each file that fits it and needs translating. */
async function variantsOf(name: string, place: Place, external: External): Promise<Variant[]> {
  const { document, losses } = external.source;
  const lost = 'The files that this path names are not searched for templates.';
  const find = () => inSelmer(place, () => candidatesFor(name, place, document));
  const candidates =
    external.provider === 'xlsx' ? find() : losses.attempt(find, lost, () => undefined);
  const variants: Variant[] = [];
  for (const { file, when } of (await candidates) ?? []) {
    const content = await translated(file, external).catch((error: unknown) => {
      const { response } = losses.answering(() => {
        throw error;
      });
      return { keys: response as Content['keys'], type: undefined };
    });
    if (content) variants.push({ ...content, when });
  }
  return variants;
}

export async function externalBodyOf(
  part: Part,
  type: string | undefined,
  source: Source,
): Promise<Variant[]> {
  source.losses.noteOthers(part, ['provider', 'path', 'sheet-name']);
  const provider = textOf(child(part, 'provider'))?.toLowerCase() ?? 'json';
  const path = child(part, 'path');
  const name = textOf(path)?.trim();
  if (!name) throw new Untranslatable(part.place, '"external-body" has no "path".');
  const address = addressOf(name, path.place, source);
  const ownType = provider === 'json' ? JSON_TYPE : undefined;
  if (/^https?:\/\//i.test(name)) {
    if (provider !== 'xlsx') return [{ keys: { url: address }, type: ownType }];
    throw new Untranslatable(
      path.place,
      'a workbook is not fetched from a URL. Save it as a file.',
    );
  }

  const external = { part, provider, type, source };
  const file = source.document.locate(address, path.place);
  const asItIs = { keys: { file }, type: /\.json$/i.test(name) ? undefined : ownType };
  if (!holdsSelmer(name)) return [(await translated(file, external)) ?? asItIs];
  const missing = { keys: errorResponse(404, 'Not Found', 'No workbook fits this request.') };
  return [
    ...(await variantsOf(name, path.place, external)),
    provider === 'xlsx' ? missing : asItIs,
  ];
}
