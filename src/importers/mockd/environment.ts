import { isMap } from '../../config/json.js';
import type { Losses } from '../translation/losses.js';
import { entriesOf, itemsOf, type Part } from '../translation/part.js';

const VARIABLE = /\$\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;

/** Keys that hold what is sent. A file from elsewhere must not put the environment into that. */
const SENT =
  /^(?:response|defaultResponse|sse|chunked|scenario|seedData|resolvers|subscriptions|responses|error|fault|payload|schema|wsdl|validation)$/;

/** The document with `${NAME}` and `${NAME:-default}` filled in. */
export function withEnvironment(part: Part, losses: Losses, isSent = false): unknown {
  const { value, place } = part;
  if (Array.isArray(value)) return itemsOf(part).map((one) => withEnvironment(one, losses, isSent));
  if (isMap(value)) {
    const entries = entriesOf(part).map(([key, one]) => [
      key,
      key.startsWith('x-') && place.path.length === 0
        ? one.value
        : withEnvironment(one, losses, isSent || SENT.test(key)),
    ]);
    return Object.fromEntries(entries);
  }
  if (typeof value !== 'string') return value;
  return value.replace(VARIABLE, (whole, name: string, fallback?: string) => {
    const found = (!isSent && process.env[name]) || fallback;
    const reason = isSent ? 'is not read for an answer' : 'is not set';
    if (found === undefined)
      losses.note(place, `the environment variable ${name} ${reason}, so its name stays.`);
    else if (isSent)
      losses.note(place, `the environment variable ${name} ${reason}, so its default is used.`);
    return found ?? whole;
  });
}
