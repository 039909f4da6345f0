import { indented, MAX_DEPTH, MustacheError, type Node, parseMustache } from './parse.js';

export interface MustacheOptions {
  /** The `Content-Type` of the result, which says how values are escaped. */
  type?: string | undefined;
  /** The text of a partial. */
  partial?(name: string): string | undefined;
  toJson?(value: unknown): string;
}

export const holds = (holder: unknown, key: string): holder is Record<string, unknown> =>
  typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key);

export const descend = (value: unknown, steps: string[]): unknown =>
  steps.reduce((holder, key) => (holds(holder, key) ? holder[key] : undefined), value);

/** What a section is repeated for. */
export const passesOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value ? [value] : [];

/** `contexts` has the innermost first. */
function lookUp([first, ...steps]: string[], contexts: unknown[]): unknown {
  if (first === undefined) return contexts[0];
  const holder = contexts.find((one) => holds(one, first));
  return descend(holder, [first, ...steps]);
}

interface Writer {
  text(text: string): void;
  value(value: unknown, printed: string): void;
  finish(): string;
}

function textWriter(escaped: (text: string) => string): Writer {
  const parts: string[] = [];
  return {
    text: (text) => parts.push(text),
    value: (_, printed) => parts.push(escaped(printed)),
    finish: () => parts.join(''),
  };
}

const JSON_SCALAR = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)$/;
const STRING_OR_LAST_COMMA = /("[^"\\]*(?:\\.[^"\\]*)*")|,(?=\s*[}\]])/gs;

function jsonWriter(toJson: (value: unknown) => string): Writer {
  const parts: string[] = [];
  let isInString = false;
  return {
    text(text) {
      for (const token of text.match(/\\.|"/gs) ?? []) if (token === '"') isInString = !isInString;
      parts.push(text);
    },
    value(value, printed) {
      if (isInString) parts.push(toJson(printed).slice(1, -1));
      else parts.push(JSON_SCALAR.test(printed) ? printed : toJson(value ?? null));
    },
    // Mustache cannot tell the last pass of a section, so its lists end in a comma.
    finish: () => parts.join('').replace(STRING_OR_LAST_COMMA, '$1'),
  };
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function writerFor(type: string, toJson: (value: unknown) => string): Writer {
  if (/[/+]json\b/i.test(type)) return jsonWriter(toJson);
  if (!/[/+](?:html|xml)\b/i.test(type)) return textWriter((text) => text);
  return textWriter((text) => text.replace(/[&<>"']/g, (char) => ENTITIES[char] ?? '&#39;'));
}

/** Renders Mustache, with each value escaped for where it lands, as in our own templates. */
export function renderMustache(text: string, data: unknown, options: MustacheOptions = {}): string {
  const { type = '', partial, toJson = JSON.stringify } = options;
  const writer = writerFor(type, toJson);
  const print = (value: unknown): string =>
    typeof value === 'object' ? toJson(value) : String(value ?? '');

  const write = (nodes: Node[], contexts: unknown[], depth: number): void => {
    if (depth > MAX_DEPTH) throw new MustacheError('its partials include each other without end');
    for (const node of nodes) {
      if (node.kind === 'text') writer.text(node.text);
      else if (node.kind === 'partial') {
        const inner = indented(partial?.(node.name) ?? '', node.indent);
        write(parseMustache(inner), contexts, depth + 1);
      } else if (node.kind === 'value') {
        const value = lookUp(node.name, contexts) ?? undefined;
        if (node.isRaw) writer.text(print(value));
        else writer.value(value, print(value));
      } else {
        const passes = passesOf(lookUp(node.name, contexts));
        if (!node.isInverted)
          for (const one of passes) write(node.nodes, [one, ...contexts], depth + 1);
        else if (passes.length === 0) write(node.nodes, contexts, depth + 1);
      }
    }
  };
  write(parseMustache(text), [data], 0);
  return writer.finish();
}
