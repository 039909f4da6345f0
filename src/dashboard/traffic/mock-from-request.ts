import { type Client, unlessMissing } from '../api/client.js';
import { addMock, addressOf, type MockAddress, mockPath, mocksPath } from '../api/mocks.js';

export interface Origin {
  /** Of the request in the journal. */
  id: number;
  timestamp: string;
  mapping: string;
}

const UPSETS = {
  delay: { forward: true, delay: '2s' },
  fail: { code: 500, json: { error: 'Failed on purpose by Mockover' } },
};

export type Upset = keyof typeof UPSETS;

export const draftPath = ({ id }: { id: number }): string => `/requests/${id}/mock`;

/** By request, so that a second click opens the mock of the first. */
const made = new Map<string, MockAddress>();

/** Adds a mock that answers as the request was answered. */
export async function mockRequest(client: Client, origin: Origin): Promise<MockAddress> {
  const key = `${origin.id} ${origin.timestamp}`;
  const known = made.get(key);
  if (known && (await client.get(mockPath(known)).catch(unlessMissing))) {
    await client.send('PATCH', mockPath(known), { enabled: true });
    return known;
  }
  const yaml = await client.getYaml(draftPath(origin));
  const address = addressOf(await addMock(client, origin.mapping, yaml));
  // The id of a deleted mock may be given out again.
  for (const [other, old] of made) if (mockPath(old) === mockPath(address)) made.delete(other);
  made.set(key, address);
  return address;
}

/** The same for requests that match alike. The hash tells apart what the words do not. */
function nameOf(matching: Record<string, unknown>): string {
  const words = `${matching.method} ${matching.path}`.toLowerCase().match(/[a-z\d]+/g) ?? [];
  let hash = 0;
  for (const char of JSON.stringify(matching))
    hash = (Math.imul(hash, 31) + char.charCodeAt(0)) >>> 0;
  return `${words.join('-').slice(0, 48)}-${hash.toString(36).slice(-4)}`;
}

/** Delays or fails requests like this one, in place of any earlier such mock. Gives the Undo. */
export async function upsetRequest(client: Client, origin: Origin, upset: Upset) {
  const { mapping } = origin;
  const draft = await client.get<Record<string, unknown>>(draftPath(origin));
  const { response, description, ...matching } = draft;
  const idOf = (kind: Upset) => `${kind}-${nameOf(matching)}`;
  const own = mockPath({ mapping, id: idOf(upset) });
  const other = mockPath({ mapping, id: idOf(upset === 'delay' ? 'fail' : 'delay') });
  const remove = (path: string) => client.send('DELETE', path).catch(unlessMissing);

  const replaced = await client.getYaml(other).catch(unlessMissing);
  // Added anew rather than replaced, since among equals the latest mock wins.
  await remove(own);
  const mock = { id: idOf(upset), ...matching, response: UPSETS[upset] };
  await client.send('POST', mocksPath(mapping), mock);
  if (replaced) await remove(other);
  return async (): Promise<void> => {
    if (replaced) await addMock(client, mapping, replaced);
    await remove(own);
  };
}
