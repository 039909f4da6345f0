import type { Element } from '@xmldom/xmldom';
import { parseJson } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import type { EntryConfig, FaultConfig } from '../../config/schema/soap.js';
import { messageOf } from '../../config/user-error.js';
import { seededRandom } from '../../fake/random.js';
import { RequestBody } from '../../http/body.js';
import type { Collected } from '../../http/carried-exchange.js';
import { type HeaderList, isJsonType, withoutHeaders } from '../../http/headers.js';
import type { KindSetting } from '../../responses/kind.js';
import type { Call, Render } from '../../state/call.js';
import { Templates } from '../../template/templates.js';
import type { Conversation } from '../conversation.js';
import { compileCue, hasContent } from '../cues.js';
import { xmlOf } from './data.js';
import {
  bodyOf,
  envelopeIn,
  envelopeOf,
  parseContent,
  type Version,
  versionOf,
} from './envelope.js';
import { faultXml, parseCode, statusOfCode, statusOfContent } from './fault.js';
import {
  childrenOf,
  describeMistake,
  reportMistake,
  withoutDeclaration,
  XML_TYPE,
  XmlMistake,
} from './xml.js';

/** An answer, all rendered. */
export interface Reply {
  /** Absent where the response's own `code` applies. */
  code: number | undefined;
  headers: HeaderList;
  /** Absent for a one-way operation. */
  envelope?: { xml: string; version: Version };
}

export type MakeReply = (call: Call, version: Version, talk: Conversation) => Promise<Reply>;

const SET_ELSEWHERE = new Set(['content-type', 'content-length', 'x-mockover-served-by']);
const TWO_HEADERS = 'the content is a whole envelope, so "header" has no place. Move it in there';

function checkConstant(text: string, what: string, place: Place): Element[] {
  const parsed = parseContent(text);
  if (!(parsed instanceof XmlMistake)) return parsed;
  reportMistake(place, what, text, parsed);
  return [];
}

function checkRendered(text: string, what: string, version?: Version): Element[] {
  const parsed = parseContent(text, version);
  if (!(parsed instanceof XmlMistake)) return parsed;
  throw new Error(`${what} is not well-formed XML: ${describeMistake(text, parsed)}`);
}

function checkContent(config: EntryConfig, place: Place, templates: Templates): void {
  if (config.fault && hasContent(config)) {
    place.at('fault').error('the operation has both content and a "fault". Keep one.', 'key');
  }
  const key = config.raw === undefined ? 'template' : 'raw';
  const text = config[key];
  if (text !== undefined && (key === 'raw' || !templates.varies(text))) {
    const isWhole = envelopeIn(checkConstant(text, 'the content', place.at(key)));
    if (isWhole && config.header) place.at('header').error(`${TWO_HEADERS}.`, 'key');
  }
  if (config.json === undefined || templates.varies(config.json)) return;
  try {
    checkRendered(xmlOf(config.json), 'what the data gives');
  } catch (error) {
    place.at('json').error(`${messageOf(error)}.`);
  }
}

async function compileXml(
  text: string,
  what: string,
  place: Place,
  templates: Templates,
): Promise<Render<string>> {
  if (!templates.varies(text)) {
    checkConstant(text, what, place);
    return () => text;
  }
  const render = await templates.body(text, place);
  return (call) => {
    const xml = render(call, XML_TYPE).text;
    checkRendered(xml, what);
    return xml;
  };
}

async function compileFault(
  fault: FaultConfig,
  place: Place,
  templates: Templates,
): Promise<Render<FaultConfig>> {
  const { prefix } = parseCode(fault.code);
  if (prefix && !fault.namespace) {
    place.at('code').error(`the prefix "${prefix}" stands for nothing. Add "namespace".`);
  }
  const message = await templates.text(fault.message ?? '', place.at('message'));
  const actor = await templates.text(fault.actor ?? '', place.at('actor'));
  const detail = await compileXml(fault.detail ?? '', 'the detail', place.at('detail'), templates);
  return (call) => ({
    ...fault,
    message: message(call) || undefined,
    actor: actor(call),
    detail: detail(call),
  });
}

/** Left to guess, a template that starts with no tag would not be escaped as XML. */
function renderingXml(config: EntryConfig, setting: KindSetting): KindSetting {
  const source = config.templated ? (config.file ?? config.url) : undefined;
  const isXml = source === undefined ? config.template !== undefined : !/\.json\b/i.test(source);
  if (!isXml) return setting;
  const headers = { 'Content-Type': [XML_TYPE] };
  return { ...setting, compose: (part, place) => setting.compose({ ...part, headers }, place) };
}

function enveloped(content: Collected, header: string, version: Version): Omit<Reply, 'headers'> {
  const { text } = RequestBody.of(content);
  const xml = isJsonType(content.type) ? xmlOf(parseJson(text)) : text;
  const elements = checkRendered(xml, 'the content', version);
  const whole = envelopeIn(elements);
  if (!whole) {
    const envelope = { xml: envelopeOf(version, xml, header), version };
    return { code: statusOfContent(elements), envelope };
  }
  if (header) throw new Error(TWO_HEADERS);
  const envelope = { xml: withoutDeclaration(xml), version: versionOf(whole) ?? version };
  return { code: statusOfContent(childrenOf(bodyOf(whole))), envelope };
}

export function faultReply(version: Version, fault: FaultConfig, header?: string): Reply {
  return {
    code: fault.status ?? statusOfCode(version, fault.code),
    headers: [],
    envelope: { xml: envelopeOf(version, faultXml(version, fault), header), version },
  };
}

/** Compiles what one entry does once it is chosen: its changes to the state, and its answer. */
export async function compileReply(
  config: EntryConfig,
  place: Place,
  setting: KindSetting,
): Promise<MakeReply> {
  const { seed, templated = setting.response.templated ?? true } = config;
  const seeded = setting.templates.setting.seeded || seed !== undefined;
  const templates = new Templates({ ...setting.templates.setting, seeded }, templated);
  checkContent(config, place, templates);
  const unfiltered = { ...config, when: undefined };
  const cue = await compileCue(unfiltered, place, renderingXml(config, setting));
  const header = await compileXml(config.header ?? '', 'the header', place.at('header'), templates);
  const fault = config.fault && (await compileFault(config.fault, place.at('fault'), templates));
  const isOneWay = !hasContent(config) && !config.header;
  const isProgram = Boolean(config.script ?? config['script-file'] ?? config.handler);

  return async (given, version, talk) => {
    const call = seed === undefined ? given : { ...given, random: seededRandom(seed) };
    const delivery = await cue.decide(call);
    if (fault) return faultReply(version, fault(call), header(call));
    if (isOneWay || !delivery) return { code: undefined, headers: [] };
    // Collected before the commit, so that content that cannot be had changes nothing.
    const content = await talk.collect(delivery);
    const reply = enveloped(content, header(call), version);
    return {
      ...reply,
      code: content.code === 200 ? reply.code : content.code,
      headers: isProgram ? withoutHeaders(content.headers, SET_ELSEWHERE) : [],
    };
  };
}
