import {
  GraphQLError,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  getNullableType,
  isEnumType,
} from 'graphql/index.js';
import { brief, isStructure, type JsonMap, jsonIn, parseJson } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { FieldErrorConfig, FieldValueConfig } from '../../config/schema/graphql.js';
import type { Collected } from '../../http/carried-exchange.js';
import { isJsonType } from '../../http/headers.js';
import type { Render } from '../../state/call.js';
import { type Cue, compileCue, hasContent } from '../cues.js';
import type { Compiling, Field } from './fields.js';
import { misfitsOf } from './fit.js';

/** A message that is the value of a field, or its error. */
export interface FieldValue {
  cue: Cue<FieldValueConfig>;
  error: RenderError | undefined;
}

export type RenderError = Render<(info: GraphQLResolveInfo) => GraphQLError>;

function takesText(wanted: GraphQLOutputType): boolean {
  const type = getNullableType(wanted);
  return isEnumType(type) || /^(?:String|ID)$/.test(String(type));
}

/** Text of no known format is JSON for a field that cannot take it as it is. */
function fromText(text: string, type: GraphQLOutputType): unknown {
  if (takesText(type)) return text;
  const parsed = text.trim() === '' ? null : jsonIn(text);
  return parsed === undefined ? text : parsed;
}

/** Nothing for a message without content, which leaves the field to its parent or to fake data. */
export function valueIn(
  { bytes, code, type: format }: Collected,
  config: FieldValueConfig,
  type: GraphQLOutputType,
): unknown {
  if (!hasContent(config)) return undefined;
  const text = bytes.toString().replace(/^\ufeff/, '');
  if (code >= 400) return new GraphQLError(brief(text) || `The field's status is ${code}.`);
  if (config.json !== undefined || config.fake !== undefined) return parseJson(text);
  const parsed = isJsonType(format) ? jsonIn(text) : undefined;
  return parsed === undefined || isStructure(parsed) ? fromText(text, type) : parsed;
}

async function compileError(
  config: FieldErrorConfig | undefined,
  place: Place,
  { templates }: Compiling,
): Promise<RenderError | undefined> {
  if (!config) return undefined;
  const renderMessage = await templates.text(config.message, place.at('message'));
  const renderExtensions = await templates.data(config.extensions, place.at('extensions'));
  return (call) => {
    const message = renderMessage(call);
    const extensions = renderExtensions(call) as JsonMap | undefined;
    return ({ fieldNodes: nodes }) =>
      new GraphQLError(message, { nodes, extensions, path: config.path });
  };
}

function check(config: FieldValueConfig, place: Place, { type }: Field, stage: Compiling): void {
  const isOpen = (text: string): boolean =>
    config.templated !== false && stage.templates.varies(text);
  const key = (['json', 'template', 'raw'] as const).find((one) => config[one] !== undefined);
  if (!key) return;
  const text = key === 'json' ? undefined : config[key];
  const value = text === undefined || isOpen(text) ? config[key] : fromText(text, type);
  const misfits = misfitsOf(value, type, { schema: stage.schema, isOpen });
  for (const { path, message, isDoubt } of misfits) {
    if (isDoubt) place.at(key, ...path).warn(message);
    else place.at(key, ...path).error(message);
  }
}

export async function compileFieldValue(
  config: FieldValueConfig,
  place: Place,
  field: Field,
  stage: Compiling,
): Promise<FieldValue> {
  check(config, place, field, stage);
  return {
    cue: await compileCue(config, place, stage),
    error: await compileError(config.error, place.at('error'), stage),
  };
}
