import type { JsonMap } from '../../config/json.js';
import { child, oneOrMoreOf, type Part, textOf, Untranslatable } from '../translation/part.js';
import {
  addressOf,
  contentOf,
  headersOf,
  inSelmer,
  type Setting,
  sending,
  typeIn,
} from './content.js';
import { parseCondition, wordsOf } from './selmer/values.js';
import { whenOf } from './selmer/when.js';

/** The manual says seconds. */
function delayOf(part: Part): string | undefined {
  const seconds = Number(textOf(part) ?? 0);
  if (seconds >= 0) return seconds > 0 ? `${seconds}s` : undefined;
  throw new Untranslatable(part.place, '"sleep-time" is no number of seconds.');
}

function conditionOf(part: Part): string | undefined {
  const written = textOf(part)?.trim();
  if (!written) return undefined;
  return inSelmer(part.place, () => whenOf(parseCondition(wordsOf(written))));
}

function webhookOf(part: Part, setting: Setting): JsonMap {
  setting.losses.noteOthers(part, ['url', 'method', 'headers', 'body', 'if', 'sleep-time']);
  const url = child(part, 'url');
  const address = textOf(url)?.trim();
  if (!address) throw new Untranslatable(part.place, 'a webhook needs a "url".');
  const method = textOf(child(part, 'method'))?.toUpperCase() ?? 'POST';
  const when = conditionOf(child(part, 'if'));
  const delay = delayOf(child(part, 'sleep-time'));
  const headers = headersOf(child(part, 'headers'), setting);
  return {
    url: addressOf(address, url.place, setting),
    ...(method !== 'POST' && { method }),
    ...(when && { when }),
    ...(delay && { delay }),
    ...sending(contentOf(child(part, 'body'), setting, typeIn(headers)), headers),
  };
}

export function webhooksOf(part: Part, setting: Setting): JsonMap {
  const webhooks = oneOrMoreOf(part).flatMap((one) =>
    setting.losses.attempt(
      () => [webhookOf(one, setting)],
      'The webhook is not sent.',
      () => [],
    ),
  );
  return webhooks.length > 0 ? { webhooks } : {};
}
