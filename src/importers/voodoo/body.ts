import { isMap, type JsonMap, jsonIn, stringifyJson } from '../../config/json.js';
import { toYaml } from '../../config/write-yaml.js';
import { MustacheError } from '../../script/mustache/parse.js';
import { renderMustache } from '../../script/mustache/render.js';
import { templateOf } from '../translation/handlebars.js';
import {
  child,
  fieldsOf,
  isGiven,
  type Part,
  textOf,
  Untranslatable,
} from '../translation/part.js';
import { type MustacheSetting, translateMustache } from './mustache.js';
import type { Setting } from './setting.js';

/** In the order in which they win. */
const FORMS = ['text', 'json', 'yaml', 'file', 'template'] as const;
const JSON_TYPE = 'application/json';

export interface Body {
  /** The keys of a response that make it. */
  content: JsonMap;
  type: string;
}

type Rendering = Omit<MustacheSetting, 'isInJson'>;

function fromText(text: string, type: string, rendering: Rendering): Body {
  const { pieces, isConstant } = translateMustache(text, { ...rendering, isInJson: false });
  if (!isConstant) return { content: { template: templateOf(pieces) }, type };
  const options = { type, partial: rendering.partial, toJson: stringifyJson };
  return { content: { raw: renderMustache(text, rendering.data, options) }, type };
}

function withTemplates(value: unknown, rendering: Rendering): unknown {
  if (Array.isArray(value)) return value.map((one) => withTemplates(one, rendering));
  if (isMap(value)) {
    const entries = Object.entries(value).map((entry) => withTemplates(entry, rendering));
    return Object.fromEntries(entries as [string, unknown][]);
  }
  if (typeof value !== 'string') return value;
  return templateOf(translateMustache(value, { ...rendering, isInJson: true }).pieces);
}

function fromStructure(value: unknown, rendering: Rendering): Body {
  try {
    return { content: { json: withTemplates(value, rendering) }, type: JSON_TYPE };
  } catch (error) {
    if (!(error instanceof MustacheError)) throw error;
    // A section may open in one text and close in another.
    return fromText(stringifyJson(value), JSON_TYPE, rendering);
  }
}

function needText(part: Part, key: string): string {
  const text = textOf(part);
  if (text === undefined) throw new Untranslatable(part.place, `"${key}" must be a text.`);
  return text;
}

function bodyIn(form: (typeof FORMS)[number], body: Part, setting: Setting): Body {
  const part = child(body, form);
  const { value, place } = part;
  const type = textOf(child(body, 'contentType')) ?? JSON_TYPE;
  const rendering: Rendering = {
    data: fieldsOf(child(body, 'templateData')),
    partial: (name) => setting.templates.read(name, place),
  };
  const isText = typeof value === 'string';
  switch (form) {
    case 'text':
      return fromText(needText(part, form), 'text/plain; charset=utf-8', rendering);
    case 'json':
      return isText ? fromText(value, JSON_TYPE, rendering) : fromStructure(value, rendering);
    case 'yaml':
      return fromText(isText ? value : toYaml(value), 'application/yaml', rendering);
    case 'file':
      return { content: { file: setting.locate(needText(part, form), place) }, type };
    case 'template':
      return fromText(rendering.partial(needText(part, form)), type, rendering);
  }
}

/** Whether a response would have this type without being told. */
export function isTypeImplied({ content: { json, raw, file }, type }: Body): boolean {
  if (type !== JSON_TYPE) return false;
  if (typeof raw === 'string') return /^\s*[{[]/.test(raw) && jsonIn(raw) !== undefined;
  return json !== undefined || String(file).endsWith('.json');
}

export function bodyOf(body: Part, setting: Setting): Body | undefined {
  if (
    !isGiven(body) ||
    (isMap(body.value) && Object.values(body.value).every((one) => one === null))
  )
    return undefined;
  const [form, ...others] = FORMS.filter((key) => isGiven(child(body, key)));
  if (!form) throw new Untranslatable(body.place, `a body needs one of ${FORMS.join(', ')}.`);

  const { losses } = setting;
  losses.noteOthers(body, [...FORMS, 'contentType', 'templateData']);
  const unused = [...others, ...(form === 'file' ? ['templateData'] : [])];
  if (form !== 'file' && form !== 'template') unused.push('contentType');
  for (const key of unused.filter((one) => isGiven(child(body, one))))
    losses.note(body.place.at(key), `"${key}" is ignored beside "${form}", as in Voodoo.`);
  const data = child(body, 'templateData');
  if (isGiven(data) && !isMap(data.value))
    throw new Untranslatable(data.place, '"templateData" must be a map.');
  try {
    return bodyIn(form, body, setting);
  } catch (error) {
    if (!(error instanceof MustacheError)) throw error;
    throw new Untranslatable(body.place.at(form), `the template cannot be used: ${error.message}.`);
  }
}
