import type { MockView } from '../../admin/shapes.js';
import type { Client } from './client.js';

/** Ids are unique only within a mapping. */
export interface MockAddress {
  mapping: string;
  id: string;
}

export const addressOf = (mock: MockView): MockAddress => ({
  mapping: mock['x-mockover'].mapping,
  id: mock.id,
});

export const mocksPath = (mapping: string): string =>
  `/mocks?mapping=${encodeURIComponent(mapping)}`;

export const mockPath = ({ mapping, id }: MockAddress): string =>
  `/mocks/${encodeURIComponent(id)}?mapping=${encodeURIComponent(mapping)}`;

export const addMock = (client: Client, mapping: string, yaml: string): Promise<MockView> =>
  client.sendYaml('POST', mocksPath(mapping), yaml);

export const responsesOf = ({ response, responses }: MockView): Record<string, unknown>[] =>
  Array.isArray(responses) ? responses : [(response ?? {}) as Record<string, unknown>];

/** Only a response with a name can be pinned. */
export const responseNames = (mock: MockView): string[] =>
  responsesOf(mock).flatMap(({ name }) => (name === undefined ? [] : String(name)));

/** The API drops the pin of a mock that is replaced, so it is set again if its response is left. */
export async function replaceMock(client: Client, old: MockView, yaml: string): Promise<MockView> {
  const path = mockPath(addressOf(old));
  const mock = await client.sendYaml<MockView>('PUT', path, yaml);
  if (old.pinned && !mock.pinned && responseNames(mock).includes(old.pinned))
    await client.send('PATCH', path, { pinned: old.pinned });
  return mock;
}
