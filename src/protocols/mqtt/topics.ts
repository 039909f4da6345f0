/** The rules of topic names and filters: MQTT 3.1.1, section 4.7. */

/** The most that aedes can route. */
const MAX_LEVELS = 100;
const MAX_BYTES = 65_535;

export const isWildcard = (level: string | undefined): boolean => level === '+' || level === '#';

/** Only the broker publishes there. */
export const isSystemTopic = (topic: string): boolean => topic.startsWith('$SYS/');

function sizeFault(text: string): string | undefined {
  if (text === '') return 'is empty';
  if (text.includes('\0')) return 'has a NUL character';
  if (Buffer.byteLength(text) > MAX_BYTES) return `is over ${MAX_BYTES} bytes`;
  return text.split('/').length > MAX_LEVELS ? `has over ${MAX_LEVELS} levels` : undefined;
}

/** Why nothing can be published there. Completes the sentence "The topic …". */
export const topicFault = (topic: string): string | undefined =>
  /[+#]/.test(topic) ? 'has a wildcard, + or #' : sizeFault(topic);

/** Why it is no filter, with the remedy. Completes the sentence "The topic …". */
export function filterFault(filter: string): string | undefined {
  const levels = filter.split('/');
  if (levels.some((level) => /[+#]/.test(level) && !isWildcard(level))) {
    return 'has a wildcard inside a level. Give it a whole level, as in sensors/+/temperature.';
  }
  if (levels.slice(0, -1).includes('#')) {
    return 'has "#" before its last level. For one level in the middle, use "+".';
  }
  const fault = sizeFault(filter);
  return fault && `${fault}. Choose another.`;
}

/** Whether a filter takes a topic, or every topic that another filter takes. */
export function covers(filter: string, other: string): boolean {
  const [wide, narrow] = [filter.split('/'), other.split('/')];
  if (isWildcard(wide[0]) && other.startsWith('$')) return false;
  for (const [at, level] of wide.entries()) {
    if (level === '#') return true;
    const given = narrow[at];
    if (given === undefined || given === '#' || (level !== '+' && level !== given)) return false;
  }
  return wide.length === narrow.length;
}
