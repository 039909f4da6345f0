import { isMap, type JsonMap } from '../../config/json.js';
import { child, isGiven, type Part, textOf, Untranslatable } from '../translation/part.js';
import { contentOf, headersOf, sending, typeIn } from './content.js';
import { externalBodyOf, type Source, type Variant } from './external-body.js';

export const RESPONSE_KEYS = ['status', 'headers', 'body', 'external-body', 'store'];

async function translate(part: Part, source: Source): Promise<JsonMap> {
  if (isGiven(part) && !isMap(part.value))
    throw new Untranslatable(
      part.place,
      'a response is a map with "status", "headers" and "body".',
    );
  const headers = headersOf(child(part, 'headers'), source);
  const external = child(part, 'external-body');
  const variants: Variant[] = isGiven(external)
    ? await externalBodyOf(external, typeIn(headers), source)
    : [contentOf(child(part, 'body'), source, typeIn(headers))];

  const status = child(part, 'status');
  const code = Number(textOf(status)) || (status.value ?? 200);
  const responses = variants.map(({ when, ...content }) => ({
    ...(when && { when }),
    // A failure has its own status, and none of the route's headers.
    ...('code' in content.keys
      ? content.keys
      : { ...(code !== 200 && { code }), ...sending(content, headers) }),
  }));
  const store = child(part, 'store');
  const folder = textOf(store);
  return {
    ...(folder && { 'store-uploads': source.document.locate(folder, store.place) }),
    ...(responses.length > 1 ? { responses } : { response: responses[0] }),
  };
}

/** The keys that make a mock's answer, or else a 501 with the reason. */
export const answerOf = (part: Part, source: Source): Promise<JsonMap> =>
  translate(part, source).catch((error: unknown) =>
    source.losses.answering(() => {
      throw error;
    }),
  );
