import type { Place } from '../../../config/place.js';
import { compileFake } from '../../../fake/compile.js';
import { onceEach } from '../../../http/once-each.js';
import { encode } from '../protos/encode.js';
import { schemaOf } from '../protos/fake-schema.js';
import type { Type } from '../protos/library.js';

type FakeMessage = (type: Type, random: () => number) => Promise<Buffer>;

/** The type comes with the call, since one mock may stand for many methods. */
export function fakeMessages(place: Place, seeded: boolean): FakeMessage {
  const generatorOf = onceEach(async (type: Type) => {
    const schema = schemaOf(type);
    return schema && compileFake(schema, place, { seeded });
  });
  return async (type, random) => {
    const generate = await generatorOf(type);
    return generate ? encode(type, generate(random)) : Buffer.alloc(0);
  };
}
