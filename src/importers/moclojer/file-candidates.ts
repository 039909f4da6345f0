import { resolve } from 'node:path';
import { escapeRegExp } from '../../config/escape-regexp.js';
import type { Foreign } from '../../config/format.js';
import type { Place } from '../../config/place.js';
import { allOf, quoted } from '../translation/when.js';
import { parseSelmer } from './selmer/parse.js';
import { SelmerError } from './selmer/values.js';
import { operandOf } from './selmer/when.js';

export interface Candidate {
  file: string;
  /** Holds for the requests that name it. */
  when: string;
}

/** `texts` has one entry more than `operands`, which stand between them. */
async function search(
  folder: string,
  texts: string[],
  operands: string[],
  document: Foreign,
): Promise<Candidate[]> {
  const { escapePath, globSync } = await import('tinyglobby');
  const glob = texts.map(escapePath).join('*').replace(/\*+/g, '*');
  const pattern = new RegExp(`^${texts.map(escapeRegExp).join('([^/]*)')}$`);
  document.watchFolder(folder, glob);
  return globSync(glob, { cwd: folder, expandDirectories: false })
    .sort()
    .flatMap((name) => {
      const values = pattern.exec(name)?.slice(1);
      const claims = values?.map((value, at) => `${operands[at]} == ${quoted(value)}`);
      return claims ? [{ file: resolve(folder, name), when: allOf(claims) }] : [];
    });
}

/** The files that a name such as `data/{{path-params.id}}.json` can stand for at present. */
export function candidatesFor(name: string, place: Place, document: Foreign): Promise<Candidate[]> {
  const texts = [''];
  const operands: string[] = [];
  for (const node of parseSelmer(name)) {
    if (node.kind === 'text') texts[texts.length - 1] += node.text;
    else if (node.kind !== 'value') throw new SelmerError('the path holds a tag.');
    else {
      operands.push(operandOf(node.value));
      texts.push('');
    }
  }
  const [start = '', ...rest] = texts;
  const cut = start.lastIndexOf('/') + 1;
  const folder = document.locate(start.slice(0, cut), place);
  return search(folder, [start.slice(cut), ...rest], operands, document);
}
