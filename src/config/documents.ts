import type { Format, Imported } from './format.js';
import { isMap } from './json.js';
import type { Located } from './place.js';
import type { Problems } from './problems.js';
import { parseDataFile, parseJsonFile, readText, withSettingsExpanded } from './read-file.js';
import type { ImportOptions } from './schema/include.js';
import { didYouMean } from './suggest.js';

/** A file of ours, or the mocks of one in another format. */
export type Document = Located<unknown> & { imported?: Imported };

export interface DocumentSetting {
  problems: Problems;
  formats: Format[];
  watched: Set<string>;
}

const OURS = 'mockover';

function checkOptions(
  { value, place }: Located<ImportOptions>,
  format: Format | undefined,
  formats: Format[],
): void {
  const names = [OURS, ...formats.map(({ name }) => name)];
  if (value.format && !names.includes(value.format.toLowerCase())) {
    place
      .at('format')
      .error(
        `unknown format "${value.format}". ${didYouMean(value.format, names, `Use ${names.join(', ')}.`)}`,
      );
  }
  for (const key of Object.keys(value) as (keyof ImportOptions)[]) {
    const takers = formats.filter(({ takes }) => takes.includes(key));
    if (value[key] === undefined || takers.length === 0 || (format && takers.includes(format)))
      continue;
    const names = takers.map(({ name }) => name).join(' and ');
    place
      .at(key)
      .warn(`"${key}" applies to ${names} files, and so not to a ${format?.name ?? OURS} file.`);
  }
}

/** Reads a file of any format. Returns nothing after a syntax error. Throws if it is unreadable. */
export async function readDocument(
  file: string,
  options: Located<ImportOptions>,
  { problems, formats, watched }: DocumentSetting,
): Promise<Document | undefined> {
  const stated = options.value.format?.toLowerCase();
  const formatOf = ({ value }: Located<unknown>): Format | undefined =>
    formats.find((one) => (stated ? one.name === stated : isMap(value) && one.recognises(value)));
  const translated = async (document: Located<unknown>, format: Format): Promise<Document> => {
    const importer = await format.load();
    return {
      ...document,
      imported: await importer({ ...document, file, options: options.value, watched }),
    };
  };

  const text = readText(file, problems);
  const json = parseJsonFile(file, text, problems);
  const yaml = json && formatOf(json) ? undefined : parseDataFile(file, text, problems);
  const document = yaml ?? (json && formatOf(json) ? json : undefined);
  if (!document) return undefined;
  const format = formatOf(document);
  checkOptions(options, format, formats);
  return format ? translated(document, format) : yaml && withSettingsExpanded(yaml);
}
