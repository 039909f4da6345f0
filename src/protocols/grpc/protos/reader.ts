import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { escapeRegExp } from '../../../config/escape-regexp.js';
import type { Place } from '../../../config/place.js';
import { displayPath, readText, whyUnreadable } from '../../../config/read-file.js';
import { didYouMean } from '../../../config/suggest.js';
import { messageOf } from '../../../config/user-error.js';
import {
  declaredIn,
  type Field,
  LIBRARY_FOLDER,
  type Method,
  nameOf,
  protobuf,
  type ReflectionObject,
} from './library.js';

export interface ProtoFile {
  /** As an import would name it. */
  name: string;
  syntax: 'proto2' | 'proto3';
  isBuiltIn: boolean;
}

interface ProtoText {
  text: string;
  place: Place;
  folder: string;
}

/** Reads protos and their imports into one root, and reports each mistake at its line. */
export class Reader {
  readonly root = new protobuf.Root();
  readonly files = new Map<string, ProtoFile>();
  hasFailed = false;
  readonly #texts = new Map<string, ProtoText>();

  constructor(
    private readonly place: Place,
    private readonly folders: string[],
    private readonly watched: Set<string>,
  ) {}

  readFile(file: string, namedAt: Place, name: string): void {
    if (this.#texts.has(file)) return;
    if (!file.startsWith(LIBRARY_FOLDER)) this.watched.add(file);
    let text: string;
    try {
      text = readText(file, namedAt.problems);
    } catch (error) {
      this.hasFailed = true;
      namedAt.error(`cannot read ${displayPath(file)}: ${whyUnreadable(error)}. Correct the path.`);
      return;
    }
    const place = namedAt.inFile(displayPath(file), text);
    this.read(file, name, { text, place, folder: dirname(file) });
  }

  read(filename: string, wanted: string, source: ProtoText): void {
    this.#texts.set(filename, source);
    const isTaken = [...this.files.values()].some(({ name }) => name === wanted);
    this.files.set(filename, {
      name: isTaken ? `${this.files.size}/${wanted}` : wanted,
      syntax: /\bsyntax\s*=\s*["']proto3/.test(source.text) ? 'proto3' : 'proto2',
      isBuiltIn: false,
    });
    let imports: string[];
    try {
      // The parser marks all that it declares with this name.
      Object.assign(protobuf.parse, { filename });
      const parsed = protobuf.parse(source.text, this.root, { keepCase: true });
      imports = [...(parsed.imports ?? []), ...(parsed.weakImports ?? [])];
    } catch (error) {
      this.#reportSyntax(source, messageOf(error));
      return;
    }
    for (const one of imports) this.#import(one, source);
  }

  /** The library would stop at the first unknown type, and not say where it is. */
  resolve(): void {
    const declared = declaredIn(this.root);
    const isType = (one: unknown): boolean =>
      one instanceof protobuf.Type || one instanceof protobuf.Enum;
    const known = declared.filter(isType).flatMap((one) => [one.name, nameOf(one)]);
    const check = (user: Field | Method, type: string): void => {
      if (Object.hasOwn(protobuf.types.basic, type)) return;
      if (user.parent?.lookup(type, [protobuf.Type, protobuf.Enum])) return;
      const names = [...known, ...Object.keys(protobuf.types.basic)];
      const remedy = didYouMean(type, names, 'Declare it, or import its file.');
      this.#reportUse(user, type, `unknown type "${type}" in ${nameOf(user)}. ${remedy}`);
    };
    for (const one of declared) {
      if (one instanceof protobuf.Type) for (const own of one.fieldsArray) check(own, own.type);
      if (!(one instanceof protobuf.Service)) continue;
      for (const method of one.methodsArray) {
        check(method, method.requestType);
        check(method, method.responseType);
      }
    }
    try {
      if (!this.hasFailed) this.root.resolveAll();
    } catch (error) {
      this.hasFailed = true;
      this.place.error(`the protos do not fit together: ${messageOf(error)}.`, 'key');
    }
  }

  #import(name: string, source: ProtoText): void {
    const builtIn = name.startsWith('google/protobuf/') && protobuf.common.get(name);
    if (builtIn) {
      if (this.files.has(name)) return;
      const earlier = new Set(declaredIn(this.root));
      this.root.addJSON(builtIn.nested ?? {});
      for (const one of declaredIn(this.root)) if (!earlier.has(one)) one.filename = name;
      const syntax = name.endsWith('/descriptor.proto') ? 'proto2' : 'proto3';
      this.files.set(name, { name, syntax, isBuiltIn: true });
      return;
    }
    const folders = [...this.folders, source.folder, source.place.source.folder];
    const sought = folders.map((folder) => join(folder, name));
    const found = sought.find((file) => existsSync(file));
    const shipped = join(LIBRARY_FOLDER, name);
    if (found) this.readFile(found, source.place, name);
    else if (name.startsWith('google/') && existsSync(shipped))
      this.readFile(shipped, this.place, name);
    else {
      for (const file of sought) this.watched.add(file);
      const fault = `cannot find the import "${name}". Add its folder to "import-paths".`;
      this.#report(source, fault, name, source.text.search(`["']${escapeRegExp(name)}`) + 1);
    }
  }

  #reportSyntax(source: ProtoText, complaint: string): void {
    const [, fault = complaint, line] = /^(.*?) \((?:.*, )?line (\d+)\)$/s.exec(complaint) ?? [];
    const message = `the proto is not valid: ${fault}. Correct it here, or just before.`;
    const lines = source.text.trimEnd().split('\n');
    // A clash of names or numbers comes without a line, and is the fault of the later one.
    const [, name, id] = /^duplicate (?:name '(\w+)'|id (\d+))/.exec(fault) ?? [];
    const clash = new RegExp(name ? `\\b${name}\\s*[={(]` : `=\\s*${id}\\b`);
    const at = line
      ? Math.min(Number(line), lines.length) - 1
      : lines.findLastIndex((one) => clash.test(one));
    const mark = lines[at]?.trim() ?? '';
    this.#report(source, message, mark, lines.slice(0, Math.max(at, 0)).join('\n').length);
  }

  #reportUse(user: ReflectionObject, type: string, message: string): void {
    const source = this.#texts.get(user.filename ?? user.parent?.filename ?? '');
    if (!source) return;
    const written = `(?<![\\w.])${escapeRegExp(type)}`;
    const use = `${written}(?=[\\s>]+${user.name}\\b|\\s*\\))`;
    this.#report(source, message, type, source.text.search(use));
  }

  /** At the first `mark` from `offset` on. */
  #report({ text, place }: ProtoText, message: string, mark: string, offset: number): void {
    this.hasFailed = true;
    if (!mark) place.error(message);
    else
      place.errorAtMark(message, mark, text.slice(0, Math.max(offset, 0)).split(mark).length - 1);
  }
}
