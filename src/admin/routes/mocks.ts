import { isMap, type JsonMap, parseJson, stringifyJson } from '../../config/json.js';
import type { Source } from '../../config/place.js';
import { flag } from '../../config/schema/values.js';
import { didYouMean } from '../../config/suggest.js';
import { HttpError } from '../../http/http-error.js';
import type { Desk } from '../../mocks/desk.js';
import type { Mock } from '../../mocks/mock.js';
import { mergePatch } from '../../responses/patch/merge.js';
import {
  type AdminCall,
  asYaml,
  inputOf,
  NO_CONTENT,
  type Reply,
  type Route,
  refuse,
  route,
  wantsYaml,
} from '../route.js';
import type { MockView } from '../shapes.js';

export const deskOf = ({ control, scope, request }: AdminCall): Desk =>
  control.desk(scope, request.query.get('mapping') ?? undefined);

export function deskWith({ control, scope, request, params: { id = '' } }: AdminCall): {
  desk: Desk;
  id: string;
} {
  return { id, desk: control.deskWith(scope, id, request.query.get('mapping') ?? undefined) };
}

const mockIn = async (desk: Desk, id: string): Promise<Mock> =>
  (await desk.table()).mocks.find((mock) => mock.id === id) as Mock;

const writtenOf = (desk: Desk, { id, source }: Mock): JsonMap =>
  desk.overrides.added.get(id)?.written ?? source.written;

function viewOf(desk: Desk, mock: Mock): MockView {
  const { id, enabled } = mock;
  const [isAdded, isInConfig] = [desk.overrides.added.has(id), desk.baseline.byId.has(id)];
  const fromConfig = mock.source.kind ? 'resource' : 'config';
  const source = isAdded ? (isInConfig ? 'edited' : 'runtime') : fromConfig;
  const { id: _, ...written } = writtenOf(desk, mock);
  const pinned = desk.overrides.switchesOf(id).pinned ?? null;
  return {
    id,
    ...written,
    enabled,
    pinned,
    'x-mockover': { mapping: desk.baseline.name, source, calls: desk.tallies.of(id).count },
  };
}

async function reply(call: AdminCall, desk: Desk, id: string, code = 200): Promise<Reply> {
  const view = viewOf(desk, await mockIn(desk, id));
  if (!wantsYaml(call)) return { code, json: view };
  // As it would stand in a config. By way of JSON, which leaves a handler's function out.
  const { enabled, pinned, 'x-mockover': facts, ...config } = view;
  return { code, ...asYaml(parseJson(stringifyJson(enabled ? config : { ...config, enabled }))) };
}

function checkedPin(pinned: unknown, { responses }: JsonMap, source: Source): string | undefined {
  if (pinned === null || pinned === undefined) return undefined;
  const names = (Array.isArray(responses) ? responses : []).flatMap((one) =>
    isMap(one) && one.name !== undefined ? String(one.name) : [],
  );
  if (names.includes(String(pinned))) return String(pinned);
  const remedy =
    names.length > 0 ? `Use ${names.join(', ')}, or null.` : 'Give its "responses" a "name" each.';
  return refuse(
    source,
    'pinned',
    `the mock has no response "${pinned}". ${didYouMean(String(pinned), names, remedy)}`,
  );
}

function asMap(value: unknown): JsonMap {
  if (isMap(value)) return value;
  throw new HttpError(
    400,
    'The body must be one mock, as a map such as {"path": "/cart", "response": {"code": 500}}.',
  );
}

/** Nothing changes unless all of it is right. */
async function store(
  desk: Desk,
  given: JsonMap,
  source: Source,
  mayReplace: boolean,
): Promise<string> {
  const { pinned, 'x-mockover': _, ...written } = given;
  const mock = desk.draft(written, source);
  if (!mayReplace && desk.has(mock.id)) {
    throw new HttpError(
      409,
      `There is a mock "${mock.id}" already. Replace it with PUT /mocks/${mock.id}, or use another "id".`,
    );
  }
  const pin = checkedPin(pinned, written, source);
  await desk.check(mock);
  desk.put(mock);
  if (pin) desk.switch(mock.id, { pinned: pin });
  return mock.id;
}

function withId(given: JsonMap, id: string, source: Source): JsonMap {
  if (given.id === undefined || String(given.id) === id) return { ...given, id };
  return refuse(
    source,
    'id',
    `"id" must stay "${id}". To rename a mock, delete it and add it again.`,
  );
}

async function patch(call: AdminCall): Promise<Reply> {
  const { desk, id } = deskWith(call);
  const { value, source } = inputOf(call, 'mock');
  const mock = await mockIn(desk, id);
  const { enabled, pinned, id: _, 'x-mockover': __, ...edits } = withId(asMap(value), id, source);
  const switched = enabled === undefined || enabled === null ? undefined : flag.safeParse(enabled);
  if (switched?.success === false) refuse(source, 'enabled', '"enabled" must be true or false.');
  const written = mergePatch(writtenOf(desk, mock), edits) as JsonMap;
  const before = desk.overrides.switchesOf(id);
  const switches = {
    enabled: enabled === undefined ? before.enabled : switched?.data,
    pinned: pinned === undefined ? before.pinned : checkedPin(pinned, written, source),
  };
  if (Object.keys(edits).length > 0) {
    if (mock.source.kind)
      throw new HttpError(
        400,
        `${id} is a route of a resource. Switch it off, or replace it with PUT.`,
      );
    // The lines of the patch say nothing about the places in the whole.
    await store(desk, { ...written, id }, { ...source, file: undefined }, true);
  }
  desk.switch(id, switches);
  return reply(call, desk, id);
}

export const mockRoutes: Route[] = [
  route('GET', '/mocks', async (call) => {
    const desk = deskOf(call);
    const byId = new Map((await desk.table()).mocks.map((mock) => [mock.id, mock]));
    const listed = [...byId.values()].sort((a, b) => a.order - b.order);
    return { json: listed.map((mock) => viewOf(desk, mock)) };
  }),
  route('POST', '/mocks', async (call) => {
    const [desk, { value, source }] = [deskOf(call), inputOf(call, 'mock')];
    return reply(call, desk, await store(desk, asMap(value), source, false), 201);
  }),
  route('GET', '/mocks/{id}', (call) => {
    const { desk, id } = deskWith(call);
    return reply(call, desk, id);
  }),
  route('PUT', '/mocks/{id}', async (call) => {
    const [{ desk, id }, { value, source }] = [deskWith(call), inputOf(call, 'mock')];
    return reply(call, desk, await store(desk, withId(asMap(value), id, source), source, true));
  }),
  route('PATCH', '/mocks/{id}', patch),
  route('DELETE', '/mocks/{id}', (call) => {
    const { desk, id } = deskWith(call);
    desk.remove(id);
    return NO_CONTENT;
  }),
];
