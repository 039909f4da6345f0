import { stringifyJson } from '../../config/json.js';
import type { Piece } from '../translation/handlebars.js';
import { Untranslatable } from '../translation/part.js';
import { bodyTemplate, isJson, textIn } from './body.js';
import { expressionOf } from './javascript.js';
import { type Code, holds, type Node, textNode } from './nodes.js';
import type { Reply, Reporting } from './reply.js';
import { single, type Value } from './values.js';

/**
 * A script cannot call helpers, but it sees its response's headers once they are rendered. So what
 * it needs from helpers comes in this header, which it removes.
 */
export const INPUT_HEADER = 'X-Script-Input';

const firstOfEach = (lists: string, key = 'name'): string =>
  `Object.fromEntries(Object.entries(${lists}).map(([name, all]) => [${key}, all[0]]))`;

/** Express's request, from ours. */
const REQUEST = Object.entries({
  method: 'req.method',
  path: 'req.path',
  url: "req.path + (req.queryString && '?' + req.queryString)",
  originalUrl: "req.path + (req.queryString && '?' + req.queryString)",
  baseUrl: "''",
  protocol: "req.url.split(':')[0]",
  hostname: 'req.host',
  params: 'req.pathParams',
  query: 'qs.parse(req.queryString)',
  headers: firstOfEach('req.headers', 'name.toLowerCase()'),
  cookies: firstOfEach('req.cookies'),
  body: 'req.bodyJSON ?? req.formParameters',
  get: '(name) => req.getHeader(name)',
  header: '(name) => req.getHeader(name)',
});

/** Declares those of Camouflage's names that the code uses. */
function namesFor(code: string): string[] {
  const isHandedOn = /\brequest\b(?!\??\.)/.test(code);
  const parts = REQUEST.filter(
    ([name]) => isHandedOn || new RegExp(`\\brequest\\??\\.${name}\\b`).test(code),
  );
  const request = [
    'const request = {',
    ...parts.map(([name, read]) => `  ${name}: ${read},`),
    '};',
  ];
  return [
    ...(/\brequest\b/.test(code) ? request : []),
    ...(/\blogger\b/.test(code) ? ['const logger = { ...console, trace: console.debug };'] : []),
    ...(code.includes('typed(helpers[')
      ? ['const typed = (value) => { try { return JSON.parse(value); } catch { return value; } };']
      : []),
  ];
}

/** Gathers the templates whose output a script needs. */
class Inputs {
  readonly templates: string[] = [];

  value = ({ known, code }: Value): string =>
    known
      ? stringifyJson(known.value, 2)
      : `helpers[${this.templates.push(`{{urlEncode (json ${code})}}`) - 1}]`;

  /** For a helper that stands in JavaScript. */
  pasted = (value: Value): string => this.value(single(value));

  /** A body with blocks or helpers, in which marks stand for what is injected. */
  text(template: string): string {
    const encoded = `={{#urlEncode}}${template}{{/urlEncode}}`;
    return `helpers[${this.templates.push(encoded) - 1}]`;
  }

  get lines(): string[] {
    if (this.templates.length === 0) return [];
    return [
      `const helpers = res.getHeader('${INPUT_HEADER}').map(decodeURIComponent)`,
      "  .map((one) => (one[0] === '=' ? one.slice(1) : JSON.parse(one)));",
      `res.setHeader('${INPUT_HEADER}', []);`,
    ];
  }
}

const wholeAnswer = (node: Code, inputs: Inputs): string[] => [
  ...(node.result ? [`const result = ${inputs.value(node.result)};`] : []),
  `const answer = await ${expressionOf(node, inputs.pasted)};`,
  'if (answer.status) res.setStatus(Number(answer.status));',
  'res.setHeaders(answer.headers ?? {});',
  'res.setBody(answer.body);',
];

export const injects = (nodes: Node[]): boolean => holds(nodes, ({ kind }) => kind === 'inject');

/** Texts, values and injections as one template literal. */
function literalOf(nodes: Node[], inputs: Inputs, { place }: Reporting): string {
  const parts = nodes.map((node) => {
    if (node.kind === 'text') return node.text.replace(/[\\`]|\$(?=\{)/g, '\\$&');
    if (node.kind === 'value') return `\${${inputs.pasted(node.value)} ?? ''}`;
    if (node.kind === 'inject') return `\${${expressionOf(node, inputs.pasted)} ?? ''}`;
    throw new Untranslatable(place, 'a header with "inject" can hold no other block.');
  });
  return `\`${parts.join('')}\``;
}

function injecting(reply: Reply, inputs: Inputs, reporting: Reporting): string[] {
  if (reply.body.every(({ kind }) => kind === 'text' || kind === 'inject')) {
    const convert = textIn(reply);
    const body = reply.body.map((node) =>
      node.kind === 'text' ? textNode(convert(node.text)) : node,
    );
    return [`res.setBody(${literalOf(body, inputs, reporting)});`];
  }
  const injected: string[] = [];
  const inject = (node: Code): string =>
    `%inject${injected.push(`  () => ${expressionOf(node, inputs.pasted)},`) - 1}%`;
  // A header is one line.
  const lineBreak: Piece = isJson(reply) ? { text: ' ' } : { code: '{{{newline}}}' };
  const text = (whole: string): Piece[] =>
    whole.split('\n').flatMap((line, at) => [...(at > 0 ? [lineBreak] : []), { text: line }]);
  const body = inputs.text(bodyTemplate(reply, { inject, text }));
  if (injected.length === 0) return [`res.setBody(${body});`];
  return [
    'const injected = [',
    ...injected,
    '];',
    "const inject = (mark, at) => (injected[at] ? injected[at]() ?? '' : mark);",
    `res.setBody(${body}.replace(/%inject(\\d+)%/g, inject));`,
  ];
}

/** The script for a reply that has a `code` block, or else `inject` blocks. */
export function scriptOf(
  reply: Reply,
  whole: Code | undefined,
  reporting: Reporting,
): { script: string; inputs: string[] } {
  const inputs = new Inputs();
  const headers = reply.headers
    .filter(([, value]) => injects(value))
    .map(([name, value]) => `res.addHeader("${name}", ${literalOf(value, inputs, reporting)});`);
  const body = whole ? wholeAnswer(whole, inputs) : injecting(reply, inputs, reporting);
  const code = [...headers, ...body].join('\n');
  if (whole && /response-delay/i.test(code))
    reporting.losses.note(
      whole.place,
      'code cannot set a delay. Put Response-Delay among the headers.',
    );
  const script = [...inputs.lines, ...namesFor(code), code, ''].join('\n');
  return { script, inputs: inputs.templates };
}
