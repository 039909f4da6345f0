import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Foreign } from '../../config/format.js';
import type { Place } from '../../config/place.js';
import { displayPath, readText, whyUnreadable } from '../../config/read-file.js';
import { Untranslatable } from '../translation/part.js';

const TEMPLATES = '**/*.json';

function usualFolder({ file }: Foreign): string {
  const own = statSync(file).isDirectory() ? file : dirname(file);
  const likely = [own, dirname(own), process.cwd()].flatMap((folder) =>
    ['templates', 'Templates'].map((name) => resolve(folder, name)),
  );
  return likely.find(existsSync) ?? join(own, 'templates');
}

/** The named templates. Each is a `.json` file, whatever it holds. */
export class TemplateFolder {
  readonly #path: string;
  readonly #texts = new Map<string, string>();
  #names: string[] | undefined;

  constructor(private readonly document: Foreign) {
    this.#path = document.options.templates ?? usualFolder(document);
  }

  get names(): string[] {
    if (!this.#names) {
      this.document.watchFolder(this.#path, TEMPLATES);
      const files = globSync(TEMPLATES, { cwd: this.#path, ignore: ['**/node_modules'] });
      this.#names = files.map((file) => file.slice(0, -'.json'.length)).sort();
    }
    return this.#names;
  }

  /** The text of the template that is named at `place`. */
  read(given: string, place: Place): string {
    const name = this.names.includes(given) ? given : given.replace(/\.json$/, '');
    const file = join(this.#path, `${name}.json`);
    const refusal = (reason: string): Untranslatable => {
      const remedy = 'Name the folder of templates with --templates.';
      return new Untranslatable(place, `cannot read ${displayPath(file)}: ${reason}. ${remedy}`);
    };
    if (!this.names.includes(name)) throw refusal('there is no such template');
    this.document.watched.add(file);
    try {
      const text = this.#texts.get(name) ?? readText(file, place.problems);
      this.#texts.set(name, text);
      return text;
    } catch (error) {
      throw refusal(whyUnreadable(error));
    }
  }
}
