import type { Located } from '../../config/place.js';
import type { MappingConfig } from '../../config/schema/mapping.js';
import { JournalEntry } from '../../journal/entry.js';
import { detailOf } from '../../journal/views.js';
import { harEntry } from '../../recording/har.js';
import { HarFiles } from '../../recording/har-file.js';
import type { ServerSetting } from '../setting.js';
import type { Step } from '../step.js';

/** Answers nothing, and writes each exchange of the mapping to its HAR file when that is over. */
export function keepHar(
  { value: { har = '' }, place }: Located<MappingConfig>,
  { runtime, limits }: ServerSetting,
): Step {
  const { file, 'capture-secure-headers': keepsSecrets = false } =
    typeof har === 'string' ? { file: har } : har;
  const [files, path] = [runtime.lifetime.instanceOf(HarFiles), place.resolve(file)];
  return (exchange) => {
    const entry = new JournalEntry(0, exchange, limits.recordedBody);
    const write = files.expect(path, () => {
      entry.end();
      entry.outcome.nearMisses = undefined;
      return harEntry(detailOf(entry), keepsSecrets);
    });
    exchange.onClose(write);
    return false;
  };
}
