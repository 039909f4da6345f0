import type { JsonMap } from '../../config/json.js';
import { literal } from '../translation/handlebars.js';
import { type Bucket, constantIn } from './buckets.js';
import type { Environment, Scope } from './environment.js';
import { rendered } from './rules.js';
import { translateTemplate } from './templates.js';

interface Late {
  template: string;
  /** The buckets that it reads. */
  needs: Set<string>;
}

const WRITTEN_AS_JSON = /^\s*(?:\[|\{(?!\{))/;

// Loose on purpose: a bucket that waits without need is only filled a little later.
const NEEDS_A_REQUEST =
  /\{\{[^}]*\b(?:body|queryParam|urlParam|pathParam|header|cookie|method|ip\b|hostname|baseUrl|data\b|dataRaw|setData|[gs]etGlobalVar)/;

/** Puts buckets into the state: at load, or else at the first request that needs them. */
export class Filling {
  readonly values: JsonMap = {};
  readonly #late = new Map<string, Late>();

  constructor(environment: Environment) {
    for (const bucket of environment.buckets.all) {
      const scope: Scope = { ...environment, used: new Set(), params: new Map() };
      const add = (): void => this.#add(bucket, scope);
      environment.losses.attempt(add, 'The bucket stays empty.', () => {});
    }
  }

  #add(bucket: Bucket, scope: Scope): void {
    const { key, text, content } = bucket;
    if (!text.includes('{{')) {
      this.values[key] = constantIn(bucket);
      return;
    }
    const template = translateTemplate(text, content.place, scope, { type: 'application/json' });
    const isEarly = WRITTEN_AS_JSON.test(template) && !NEEDS_A_REQUEST.test(template);
    if (isEarly && !template.includes('{{')) this.#add({ ...bucket, text: template }, scope);
    else if (isEarly) this.values[key] = template;
    else this.#late.set(key, { template, needs: scope.used });
  }

  /** For each bucket that waits, the name of its mark and a template that fills it once. */
  #fillsFor(used: Set<string>): [mark: string, template: string][] {
    const fills: [string, string][] = [];
    const seen = new Set<string>();
    const add = (key: string): void => {
      const late = this.#late.get(key);
      if (!late || seen.has(key)) return;
      seen.add(key);
      for (const other of late.needs) add(other);
      const mark = `${key}:filled`;
      const fill = `{{#capture 'bucket'~}} ${late.template} {{~/capture}}{{setData 'set' ${literal(key)} '' @bucket}}`;
      const once = `${fill}{{setData 'set' ${literal(mark)} '' 'yes'}}`;
      fills.push([mark, `{{#unless (data ${literal(mark)})}}${once}{{/unless}}yes`]);
    };
    for (const key of used) add(key);
    return fills;
  }

  /** The `state` of a mock that uses these buckets. */
  stateFor(used: Set<string>): { state?: JsonMap } {
    const fills = this.#fillsFor(used);
    return fills.length > 0 ? { state: { set: Object.fromEntries(fills) } } : {};
  }

  /** Rules are tried before a mock's `state` applies, so theirs are filled by claims that hold. */
  claimsFor(used: Set<string>): string[] {
    return this.#fillsFor(used).map(([, template]) => rendered(template));
  }
}
