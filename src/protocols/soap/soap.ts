import { applyChanges, changesFrom } from '../../http/headers.js';
import { andThen } from '../../http/soon.js';
import type { Delivery, Kind, Overlay } from '../../responses/kind.js';
import { wholeBody } from '../../responses/whole-body.js';
import { type Call, withBody } from '../../state/call.js';
import { Conversation } from '../conversation.js';
import { VERSIONS, type Version } from './envelope.js';
import { Refusal } from './fault.js';
import { compileOperations, entryFor } from './operations.js';
import { faultReply, type Reply } from './reply.js';
import { askedIn, versionFor } from './request.js';
import { serveWsdl } from './serve-wsdl.js';
import { readWsdl } from './wsdl-files.js';
import { DECLARATION } from './xml.js';

/** Tells a client of another version which ones will do (SOAP 1.2 part 1, section 5.4.7). */
const UPGRADE = [
  `<Upgrade xmlns="${VERSIONS[0]?.namespace}">`,
  ...VERSIONS.map(
    ({ namespace }) => `<SupportedEnvelope qname="v:Envelope" xmlns:v="${namespace}"/>`,
  ),
  '</Upgrade>',
].join('');

function sending({ code, headers, envelope }: Reply, own: Overlay): Delivery {
  const lines = applyChanges(own.changes.lines, changesFrom(headers));
  const names = new Set([...own.changes.names, ...changesFrom(headers).names]);
  const overlay = { code: code ?? own.code ?? (envelope ? 200 : 202), changes: { names, lines } };
  return wholeBody(overlay, envelope ? DECLARATION + envelope.xml : '', envelope?.version.type);
}

/** A failure as a fault. As after any failure, the state stays as it was and no webhook is sent. */
function failing(error: unknown, call: Call, version: Version, talk: Conversation): Delivery {
  call.state.undo();
  return (exchange) => {
    exchange.servedBy = 'error';
    if (error instanceof Refusal) exchange.note(error.message);
    const fault =
      error instanceof Refusal
        ? { code: error.code, message: error.message }
        : { code: 'Server', message: talk.report(error) };
    const reply = faultReply(version, fault, fault.code === 'VersionMismatch' ? UPGRADE : '');
    return sending(reply, { code: undefined, changes: changesFrom([]) })(exchange);
  };
}

/** A SOAP 1.1 and 1.2 service. */
export const soap: Kind = async (setting) => {
  const { response, watched, limits } = setting;
  const [config, place] = [response.soap ?? {}, setting.place.at('soap')];
  const wsdl = readWsdl(config, place, watched);
  const operations = await compileOperations(config, wsdl, place, setting);
  if (!wsdl && operations.length === 0) {
    place.error('"soap" has nothing to answer. Add "operations", as in Ping: <Pong/>.', 'key');
  }

  const answer = async (given: Call, own: Overlay): Promise<Delivery> => {
    const version = versionFor(given.request);
    const talk = new Conversation(given, setting);
    try {
      const asked = askedIn(given.request);
      const call = { ...given, request: asked.request };
      const entry = entryFor(operations, asked, call);
      const send = sending(await entry.reply(call, version, talk), own);
      return (exchange) =>
        andThen(talk.wait(entry.config.delay), (isWanted) =>
          isWanted ? send(exchange) : undefined,
        );
    } catch (error) {
      return failing(error, given, version, talk);
    }
  };
  return (call, own) =>
    call.request.method === 'POST'
      ? withBody(call, limits.requestBody, () => answer(call, own))
      : serveWsdl(wsdl, call.request, own);
};
