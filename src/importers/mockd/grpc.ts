import type { JsonMap } from '../../config/json.js';
import type { Located } from '../../config/place.js';
import { child, isGiven, oneOrMoreOf, type Part } from '../translation/part.js';
import { patternFilter, valueFilter } from './filters.js';
import { errorFrom } from './grpc-errors.js';
import { type Protos, protosOf, type Streams } from './protos.js';
import { compact, durationAt, entriesAt, isOn, listAt, mapAt, type Service } from './reading.js';
import { dataFrom, type Scope } from './templates.js';

const KEYS = ['port', 'protoFile', 'protoFiles', 'importPaths', 'reflection', 'services'];
const METHOD_KEYS = ['response', 'responses', 'delay', 'streamDelay', 'match', 'error', 'variants'];

/** `last` is for a body that is the list of a client's messages, of which mockd reads the last. */
function bodyFilter(match: Part, last = false): JsonMap | undefined {
  const fields = entriesAt(match, 'request').map(([name, one]) => [
    last ? `$[-1:].${name}` : name,
    valueFilter(one),
  ]);
  return fields.length > 0 ? { fields: Object.fromEntries(fields) } : undefined;
}

/** Each message from the client gets the next of the replies. A single reply answers them all. */
function dialogue(part: Part, replies: JsonMap[]): JsonMap[] {
  const [body, delay] = [bodyFilter(child(part, 'match')), durationAt(part, 'streamDelay')];
  return replies.map((reply, at) =>
    compact({
      when: replies.length > 1 ? `index == ${at}` : undefined,
      body,
      reply: compact({ delay: at > 0 ? delay : undefined, ...reply }),
    }),
  );
}

function answerFrom(part: Part, streams: Streams | undefined, scope: Scope): JsonMap {
  const [one, several] = [child(part, 'response'), listAt(part, 'responses')];
  const isStream = several.length > 0 && (streams?.gives !== false || !isGiven(one));
  const messages = (isStream ? several : [one]).map((each) => ({
    json: dataFrom(each, scope) ?? {},
  }));
  if (streams?.takes && streams.gives) return { grpc: { 'on-message': dialogue(part, messages) } };
  if (!isStream || streams?.gives === false) return messages[0] as JsonMap;
  return { grpc: compact({ messages, interval: durationAt(part, 'streamDelay') }) };
}

function methodFrom(part: Part, path: string, protos: Protos, scope: Scope): Located<JsonMap> {
  const [match, error] = [child(part, 'match'), child(part, 'error')];
  scope.losses.noteOthers(part, METHOD_KEYS);
  scope.losses.noteOthers(match, ['metadata', 'request']);
  const streams = protos.methods.get(path.replace(/^\/(?:.*\.)?/, ''));
  const isDialogue = streams?.takes && streams.gives;
  const inner = { ...scope, hasMessageList: streams?.takes && !streams.gives };
  const body = bodyFilter(match, inner.hasMessageList);
  const answer = (): JsonMap => {
    if (!isGiven(error)) return answerFrom(part, streams, inner);
    const failure = { error: errorFrom(error, protos, inner) };
    return { grpc: isDialogue && body ? { 'on-message': [{ body, ...failure }] } : failure };
  };
  const value = compact({
    path,
    headers: mapAt(match, 'metadata', patternFilter),
    body: isDialogue ? undefined : body,
    response: compact({ delay: durationAt(part, 'delay'), ...answer() }),
  });
  return { value, place: part.place };
}

function mocksFrom(block: Part, protos: Protos, scope: Scope): Located<JsonMap>[] {
  scope.losses.noteOthers(block, KEYS);
  return entriesAt(block, 'services').flatMap(([name, service]) => {
    scope.losses.noteOthers(service, ['methods']);
    return entriesAt(service, 'methods').flatMap(([method, entries]) =>
      oneOrMoreOf(entries)
        .flatMap((entry) => [entry, ...listAt(entry, 'variants')])
        .map((entry) => methodFrom(entry, `/${name}/${method}`, protos, scope)),
    );
  });
}

/** The `grpc` blocks that share a port, as one mapping. */
export function grpcService(blocks: [Part, ...Part[]], port: string, scope: Scope): Service {
  const protos = protosOf(blocks, scope);
  const reflection = blocks.some((one) => isOn(one, 'reflection')) ? undefined : false;
  return {
    value: { from: `grpc://localhost:${port}`, grpc: compact({ ...protos.keys, reflection }) },
    place: blocks[0].place,
    mocks: blocks.flatMap((one) => mocksFrom(one, protos, scope)),
  };
}
