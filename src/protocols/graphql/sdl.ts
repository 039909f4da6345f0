import {
  buildASTSchema,
  concatAST,
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
  getLocation,
  locatedError,
  parse,
  Source,
  validateSchema,
} from 'graphql/index.js';
// `buildASTSchema` runs this too, but joins the errors into one text without their places.
import { validateSDL } from 'graphql/validation/validate.js';
import type { Place } from '../../config/place.js';
import { displayPath, readText, whyUnreadable } from '../../config/read-file.js';
import type { GraphqlConfig } from '../../config/schema/graphql.js';
import { keepLiteralsExact } from './numbers.js';

/** Each text of the schema, and where it stands. */
type Sources = Map<Source, Place>;

function readFiles(files: string[], place: Place, watched: Set<string>): Sources | undefined {
  const sources: Sources = new Map();
  for (const [at, written] of files.entries()) {
    const file = place.at(at).resolve(written);
    watched.add(file);
    try {
      const text = readText(file, place.problems);
      sources.set(new Source(text), place.inFile(displayPath(file), text));
    } catch (error) {
      const remedy = 'The path counts from the folder of this file.';
      place.at(at).error(`cannot read ${displayPath(file)}: ${whyUnreadable(error)}. ${remedy}`);
    }
  }
  return sources.size === files.length ? sources : undefined;
}

function sourcesOf(config: GraphqlConfig, place: Place, watched: Set<string>): Sources | undefined {
  const { schema, 'schema-file': files } = config;
  if (files?.length) return readFiles(files, place.at('schema-file'), watched);
  if (schema === undefined) {
    place.error('"graphql" has no schema. Give it "schema" or "schema-file".', 'key');
  } else if (/^\S+\.(?:graphqls?|gql)$/.test(schema)) {
    place.at('schema').error('"schema" takes the SDL itself. Name a file in "schema-file".');
  } else return new Map([[new Source(schema), place.at('schema')]]);
  return undefined;
}

function report(error: GraphQLError, sources: Sources, whole: Place): void {
  // Of two definitions that clash, the later is the one to change.
  const spot = error.nodes?.at(-1)?.loc;
  const [source, offset = 0] = spot
    ? [spot.source, spot.start]
    : [error.source, error.positions?.[0]];
  const place = source && sources.get(source);
  const message = `the GraphQL schema is not valid: ${error.message}`;
  if (!place) whole.error(message, 'key');
  else if (place.source.file) {
    // YAML has taken off the indentation, so the spot is found again by the word that is there.
    const start = Math.min(offset, Math.max(source.body.trimEnd().length - 1, 0));
    const [mark = ' '] = /^\w+|^./s.exec(source.body.slice(start)) ?? [];
    place.errorAtMark(message, mark, source.body.slice(0, start).split(mark).length - 1);
  } else {
    const { line, column } = getLocation(source, offset);
    place.error(`${message} See its line ${line}, column ${column}.`);
  }
}

function build(sources: Sources): GraphQLSchema | readonly GraphQLError[] {
  const documents: DocumentNode[] = [];
  const errors: GraphQLError[] = [];
  const attempt = <Result>(step: () => Result): Result | undefined => {
    try {
      return step();
    } catch (error) {
      errors.push(
        (error as GraphQLError).source ? (error as GraphQLError) : locatedError(error, []),
      );
      return undefined;
    }
  };
  for (const source of sources.keys()) attempt(() => documents.push(parse(source)));
  const document = concatAST(documents);
  if (errors.length === 0) errors.push(...validateSDL(document));
  if (errors.length > 0) return errors;
  const schema = attempt(() => buildASTSchema(document, { assumeValidSDL: true }));
  if (schema) errors.push(...validateSchema(schema));
  return schema && errors.length === 0 ? schema : errors;
}

/** Nothing after a mistake, which it reports. */
export function loadSchema(
  config: GraphqlConfig,
  place: Place,
  watched: Set<string>,
): GraphQLSchema | undefined {
  const sources = sourcesOf(config, place, watched);
  if (!sources) return undefined;
  const built = build(sources);
  if ('length' in built) {
    for (const error of built) report(error, sources, place);
    return undefined;
  }
  keepLiteralsExact(built);
  return built;
}
