import { placeholdersOf } from '../../config/address.js';
import { jsonIn, looksLikeJson } from '../../config/json.js';
import type { MappingConfig } from '../../config/schema/mapping.js';
import type { ResponseConfig } from '../../config/schema/response.js';
import { messageOf } from '../../config/user-error.js';
import { applyChanges, changesFrom, headerChanges, isJsonType } from '../../http/headers.js';
import { type ImaginedRequest, imagine } from '../../http/imagined-request.js';
import type { MockRequest } from '../../http/request.js';
import { canonicalPath } from '../../matching/canonical-path.js';
import { takesPath } from '../../mocks/match.js';
import type { Mock } from '../../mocks/mock.js';
import type { Baseline } from '../../mocks/table.js';
import { type Course, urlAt } from '../../upstream/upstream.js';
import { mockedAnswer, type Seen, see } from './answers.js';
import { type Given, requestFor, Skip } from './request.js';
import { type Difference, differencesOf } from './shape.js';

export interface DriftResult {
  mapping: string;
  id: string;
  /** `failed` means that one of the two sides gave no answer. */
  result: 'same' | 'drifted' | 'skipped' | 'failed';
  /** The method and the path that were sent. */
  request?: string | undefined;
  differences: Difference[];
  reason?: string;
}

/** A mapping, as far as drift needs it. */
export interface Subject {
  config: MappingConfig;
  baseline: Baseline;
  courseOf: ((request: MockRequest) => Course) | undefined;
}

const PROTOCOLS = ['sse', 'chunked', 'websocket', 'graphql', 'soap'] as const;

/** The responses that claim to be what the real API says. */
function claimsOf({ enabled, scenario, source: { value } }: Mock): ResponseConfig[] {
  if (value.drift === false) throw new Skip('it has "drift: false"');
  if (!enabled) throw new Skip('it is disabled');
  if (scenario) throw new Skip(`it belongs to the scenario "${scenario}"`);
  if (value.when && !value.drift)
    throw new Skip('it has a "when". Give it a "drift" that says what to send');
  const all: ResponseConfig[] = value.responses ?? [value.response ?? {}];
  const protocol = PROTOCOLS.find((key) => all.some((one) => one[key]));
  if (protocol) throw new Skip(`it answers with "${protocol}", which has no one shape`);
  const claims = all.filter(({ forward, patch, fault }) => !forward && !patch && !fault);
  if (claims.length === 0)
    throw new Skip(all[0]?.fault ? 'it is a fault' : 'its answer is the real one');
  return claims;
}

/** An error that the real API gives too is held against the mock's version of it. */
function claimFor(claims: ResponseConfig[], code: number): ResponseConfig {
  // Those with a `when` are for other requests than this plain one.
  const plain = claims.filter(({ when }) => !when);
  const usual = plain.length > 0 ? plain : claims;
  const hasCode = (one: ResponseConfig): boolean => (one.code ?? 200) === code;
  // But being turned away says nothing about the answer that we came for.
  const same = code === 401 || code === 403 ? undefined : usual.find(hasCode);
  return (same ?? usual.find(({ code: own = 200 }) => own < 300) ?? usual[0]) as ResponseConfig;
}

function compare(mock: Seen, real: Seen): Difference[] {
  if (mock.code !== real.code)
    return [{ kind: 'status', field: '', mock: String(mock.code), real: String(real.code) }];
  if (mock.text === undefined || real.text === undefined || (!mock.text && !real.text)) return [];
  const [ours, theirs] = [mock, real].map(({ type, text = '' }) =>
    isJsonType(type) || looksLikeJson(text) ? jsonIn(text) : undefined,
  );
  if (ours !== undefined && theirs !== undefined) return differencesOf(ours, theirs);
  const [mocked, actual] = [mock, real].map(({ type, text }) =>
    text ? type.replace('text/xml', 'application/xml') || 'no type' : 'no body',
  );
  if (mocked === actual && ours === theirs) return [];
  return [
    {
      kind: 'content-type',
      field: '',
      mock: mocked,
      real:
        mocked === actual
          ? `${theirs === undefined ? 'malformed' : 'well-formed'} ${actual}`
          : actual,
    },
  ];
}

async function realAnswer(
  request: MockRequest,
  sent: Pick<ImaginedRequest, 'headers' | 'body'>,
  subject: Subject,
): Promise<Seen> {
  const {
    config,
    baseline: { setting },
  } = subject;
  const course = subject.courseOf?.(request) as Course;
  const target = course.to(request);
  const login = target.authorization ? ['Authorization', target.authorization] : [];
  const lines = applyChanges(
    applyChanges(login, changesFrom(sent.headers)),
    headerChanges(config.upstream?.headers),
  );
  const { code, body } = await setting.upstream.request({
    url: target.origin + urlAt(target, request, course.rewrite),
    method: request.method,
    headers: changesFrom(lines),
    body: request.isRead ? undefined : sent.body,
    cause: request,
    key: 'to',
  });
  return see({ code, headers: body.rawHeaders }, body, setting.limits.recordedBody);
}

function hostParamsOf({ from }: MappingConfig, { params }: Given): Record<string, string> {
  const valueFor = (name: string): string => {
    if (params.has(name)) return params.get(name) as string;
    throw new Skip(`its host needs a value for {${name}}. Pass --param ${name}=VALUE`);
  };
  return Object.fromEntries(placeholdersOf(from.host).map((name) => [name, valueFor(name)]));
}

/** Sends the request that a mock stands for to the real API, and compares the two answers. */
export async function driftOf(mock: Mock, subject: Subject, given: Given): Promise<DriftResult> {
  const { config, baseline } = subject;
  const facts = {
    mapping: baseline.name,
    id: mock.id,
    differences: [],
    request: undefined as string | undefined,
  };
  try {
    if (!subject.courseOf) throw new Skip('its mapping has no "to"');
    if (config.from.protocol) throw new Skip(`its mapping speaks ${config.from.protocol}`);
    const claims = claimsOf(mock);
    const sent = requestFor(mock, given);
    const request = imagine({
      ...sent,
      scheme: config.from.scheme ?? 'https',
      host: config.from.host,
    });
    request.hostParams = hostParamsOf(config, given);
    if (!takesPath(mock, request, canonicalPath(request.path) ?? ''))
      throw new Skip(`${request.path} does not fit its path. Check the parameters`);
    facts.request = `${request.method} ${request.path}`;

    const real = await realAnswer(request, sent, subject);
    const mocked = await mockedAnswer(mock, claimFor(claims, real.code), request, baseline.setting);
    const differences = compare(
      request.method === 'HEAD' ? { ...mocked, text: undefined } : mocked,
      real,
    );
    return { ...facts, result: differences.length > 0 ? 'drifted' : 'same', differences };
  } catch (error) {
    return {
      ...facts,
      result: error instanceof Skip ? 'skipped' : 'failed',
      reason: messageOf(error),
    };
  }
}
