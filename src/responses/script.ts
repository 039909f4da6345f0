import { displayPath, readText, whyUnreadable } from '../config/read-file.js';
import { Pool } from '../script/pool.js';
import { answerOf } from '../script/result.js';
import { compileScript } from '../script/script.js';
import { ScriptSource } from '../script/source.js';
import { withBody } from '../state/call.js';
import type { Kind, KindSetting, Responder } from './kind.js';
import { wholeBody } from './whole-body.js';

const failing =
  (message: string): Responder =>
  () => {
    throw new Error(message);
  };

function running(source: ScriptSource, { limits, lifetime, templates }: KindSetting): Responder {
  const compiled = compileScript(source, {
    pool: lifetime.instanceOf(Pool),
    time: limits.scriptTime,
    memory: limits.scriptMemory,
    isSeeded: templates.setting.seeded,
  });
  if (!compiled) return failing('its script is not valid');
  const respond: Responder = async (call, own) => {
    const result = await compiled.run(call, own.code ?? 200, own.changes.lines);
    const { body, type, ...overlay } = answerOf(result, own.changes);
    return wholeBody(overlay, body, type);
  };
  if (!compiled.needsBody) return respond;
  return (call, own) => withBody(call, limits.requestBody, () => respond(call, own));
}

export const script: Kind = (setting) =>
  running(new ScriptSource(setting.response.script ?? '', setting.place.at('script')), setting);

/** The file is read at load, and an edit to it reloads the config. */
export const scriptFile: Kind = (setting) => {
  const place = setting.place.at('script-file');
  const path = place.resolve(setting.response['script-file'] ?? '');
  setting.watched.add(path);
  let text: string;
  try {
    text = readText(path, place.problems);
  } catch (error) {
    const fault = `cannot read ${displayPath(path)}: ${whyUnreadable(error)}`;
    place.warn(`${fault}, so this mock answers 500 for now.`);
    return failing(`${fault}. Create the file, or correct "script-file"`);
  }
  return running(new ScriptSource(text, place.inFile(displayPath(path), text)), setting);
};
