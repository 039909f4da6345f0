import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JsonMap } from '../../config/json.js';
import type { Part } from '../translation/part.js';
import {
  compact,
  listOrNothing,
  pathsAt,
  type Reading,
  textAt,
  textIn,
  textsAt,
} from './reading.js';

/** Which sides of a method are streams. */
export interface Streams {
  takes: boolean;
  gives: boolean;
}

/** The protos of one port, and as much of their content as the translation depends on. */
export interface Protos {
  /** The keys of the mapping's `grpc`. */
  keys: JsonMap;
  /** By `Service/Method`, without the package. */
  methods: Map<string, Streams>;
  messages: Set<string>;
}

const NO_CODE = /"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[\s\S]*?\*\//g;
const DECLARATION =
  /\b(service|message)\s+(\w+)\s*\{|\brpc\s+(\w+)\s*\(\s*(stream\s)?[^()]*\)\s*returns\s*\(\s*(stream\s)?/g;

function declaredIn(texts: string[]): Omit<Protos, 'keys'> {
  const [methods, messages] = [new Map<string, Streams>(), new Set<string>()];
  let service = '';
  const code = texts.map((text) => text.replace(NO_CODE, ' ')).join('\n');
  for (const [, kind, name = '', method, takes, gives] of code.matchAll(DECLARATION)) {
    if (kind === 'service') service = name;
    else if (kind) messages.add(name);
    else methods.set(`${service}/${method}`, { takes: Boolean(takes), gives: Boolean(gives) });
  }
  return { methods, messages };
}

/** `protoFile` holds a proto's text, as the manual says, or its path, as mockd has it. */
const isInline = (block: Part): boolean => /[{;]/.test(textAt(block, 'protoFile') ?? '');

/** A file may also be named as seen from an import path. */
function filesOf(block: Part, reading: Reading): string[] {
  const folders = pathsAt(block, 'importPaths', reading);
  return (isInline(block) ? ['protoFiles'] : ['protoFile', 'protoFiles']).flatMap((key) =>
    textsAt(block, key).map((name) => {
      const place = block.place.at(key);
      const paths = [name, ...folders.map((folder) => join(folder, name))];
      const located = paths.map((path) => reading.locate(path, place));
      return located.find(existsSync) ?? (located[0] as string);
    }),
  );
}

export function protosOf(blocks: Part[], reading: Reading): Protos {
  const [inline, ...further] = blocks.filter(isInline);
  const proto = inline && textAt(inline, 'protoFile');
  for (const { place } of further.filter((one) => textAt(one, 'protoFile') !== proto))
    reading.losses.note(
      place.at('protoFile'),
      'a port has one inline proto, so this one is left out. Move it to a file.',
    );
  const files = [...new Set(blocks.flatMap((one) => filesOf(one, reading)))];
  const folders = new Set(blocks.flatMap((one) => pathsAt(one, 'importPaths', reading)));
  const keys = compact({
    proto,
    'proto-files': listOrNothing(files),
    'import-paths': listOrNothing([...folders]),
  });
  return { keys, ...declaredIn([proto, ...files.map(textIn)].map((text) => text ?? '')) };
}
