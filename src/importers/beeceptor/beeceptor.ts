import type { Foreign, Imported, Importer } from '../../config/format.js';
import { isMap, type JsonMap } from '../../config/json.js';
import type { Place } from '../../config/place.js';
import { Losses } from '../translation/losses.js';
import { inTheirOrder } from '../translation/order.js';
import {
  child,
  fieldsOf,
  oneOrMoreOf,
  type Part,
  textOf,
  Untranslatable,
} from '../translation/part.js';
import { matchingOf, normalised, RuleError } from './conditions.js';
import { misfitOf } from './misfit.js';
import { listKeyOf } from './recognise.js';
import { fromV1, type Rule, type RuleV1 } from './rules.js';
import { ruleV1, ruleV2 } from './schemas.js';
import { type Translation, translate } from './translate.js';

const ABOUT = ['id', '_id', 'enabled', 'description', 'createdAt', 'updatedAt'];
const V1_KEYS = [...ABOUT, 'match', 'mock', 'delay', 'send', 'sendType', 'sendRandom'];
const V2_KEYS = [...ABOUT, 'method', 'conditions', 'action'];

const isV1 = (rule: Part): boolean => 'match' in fieldsOf(rule);

/** As people type them: `get` for `GET`, and `"404"` for `404`. */
function tidied(value: unknown, key = ''): unknown {
  if (Array.isArray(value)) return value.map((one) => tidied(one));
  if (isMap(value) && key !== 'headers') {
    const given = Object.entries(value).filter(([, one]) => one !== null);
    return Object.fromEntries(given.map(([name, one]) => [name, tidied(one, name)]));
  }
  if (typeof value === 'number' && key === 'value') return String(value);
  if (typeof value !== 'string') return value;
  if (/^(?:status|delay|weight)$/.test(key) && /^\d+$/.test(value)) return Number(value);
  return key === 'method' ? value.toUpperCase() : value;
}

const ruleOf = (rule: Part): Rule =>
  isV1(rule) ? fromV1(rule.value as RuleV1) : (rule.value as Rule);

const placeAt = ({ place }: Part, pointer: string): Place =>
  place.at(...pointer.split('/').slice(1));

/** What can be made out of a faulty rule's conditions. Without a path, it would take too much. */
function salvaged(part: Part): JsonMap | undefined {
  const holder = isV1(part) ? { ...part, value: { ...fieldsOf(part), mock: false } } : part;
  for (const isPathAlone of [false, true]) {
    try {
      const { conditions, enabled, method = '*' } = ruleOf(holder);
      const kept = conditions.filter((one) => !isPathAlone || normalised(one).type === 'path');
      const isKnown = kept.length > 0 && kept.every(({ type }) => type && type !== 'grpc_method');
      if (!isKnown) continue;
      return {
        ...(enabled === false && { enabled }),
        ...(method !== '*' && { method }),
        ...matchingOf(kept),
      };
    } catch {
      // The rule does not fit its schema, so any part of it may be missing.
    }
  }
  return undefined;
}

async function translated(rule: Part): Promise<Translation | Untranslatable> {
  const refusal = (pointer: string, fault: string): Untranslatable =>
    new Untranslatable(
      placeAt(rule, pointer),
      `${pointer.split('/').at(-1) || 'the rule'} ${fault}.`,
    );
  if (fieldsOf(child(rule, 'action')).type === 'grpc')
    return new Untranslatable(
      rule.place,
      'a gRPC rule comes without its proto. Write it on a grpc:// mapping.',
    );
  const misfit = await misfitOf(rule.value, isV1(rule) ? ruleV1 : ruleV2);
  if (misfit) return refusal(misfit.pointer, misfit.fault);
  try {
    return translate(ruleOf(rule), true);
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    return refusal(error.pointer, error.message);
  }
}

function withFilesLocated(mock: JsonMap, place: Place, { locate }: Foreign): JsonMap {
  for (const response of [mock.response, mock.responses].flat().filter(isMap))
    if (typeof response.file === 'string') response.file = locate(response.file, place);
  return mock;
}

/** A list of rules of either generation, as the API gives or takes it. */
export const importBeeceptor: Importer = async (document): Promise<Imported> => {
  const losses = new Losses();
  const key = listKeyOf(document.value);
  const routes: { value: JsonMap; place: Place; isResource?: boolean }[] = [];
  for (const written of oneOrMoreOf(key ? child(document, key) : document)) {
    const { place } = written;
    const rule = { place, value: tidied(written.value) };
    losses.noteOthers(rule, isV1(rule) ? V1_KEYS : V2_KEYS);
    const id = textOf(child(rule, 'id'));
    const named = id && /^[!-~]+$/.test(id) ? { id } : {};
    const result = await translated(rule);
    if (result instanceof Untranslatable) {
      const matching = salvaged(rule);
      const answer = (): never => {
        throw result;
      };
      if (matching)
        routes.push({ place, value: { ...named, ...matching, ...losses.answering(answer) } });
      else losses.note(result.place, `${result.message} The rule is left out.`);
    } else if (!result.resource) {
      routes.push({
        place,
        value: withFilesLocated({ ...named, ...result.mock }, place, document),
      });
    } else if (result.mock.enabled !== false) {
      const { when, method } = result.mock;
      const claims = [method && `method == "${method}"`, when].filter(Boolean).join(' && ');
      routes.push({
        place,
        value: { ...result.resource, ...(claims && { when: claims }) },
        isResource: true,
      });
    } else losses.note(place, 'this CRUD rule is disabled, so it is left out.');
  }
  losses.report();
  const ranked = inTheirOrder(routes, ({ isResource }) => isResource === true);
  return {
    mocks: ranked.filter(({ isResource }) => !isResource),
    resources: ranked.filter(({ isResource }) => isResource),
  };
};
