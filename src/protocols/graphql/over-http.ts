// After the GraphQL over HTTP specification.
import { type ExecutionResult, GraphQLError } from 'graphql/index.js';
import { stringifyJson } from '../../config/json.js';
import {
  applyChanges,
  headerTokens,
  isJsonType,
  JSON_TYPE,
  mediaType,
} from '../../http/headers.js';
import type { MockRequest } from '../../http/request.js';
import type { Delivery, Overlay } from '../../responses/kind.js';
import { wholeBody } from '../../responses/whole-body.js';
import type { Executor } from './executor.js';
import { MAX_BATCH } from './limits.js';
import { requestWith } from './operation.js';
import type { Run } from './run.js';

const GRAPHQL_TYPE = 'application/graphql-response+json';

interface Reply {
  result: ExecutionResult | ExecutionResult[];
  /** For a request that is wrong as HTTP. */
  code?: number;
  allow?: string;
}

const refused = (message: string, more?: Omit<Reply, 'result'>): Reply => ({
  result: { errors: [new GraphQLError(message)] },
  ...more,
});

/** Only a client that names the newer type gets it, since it changes the status codes. */
function wantsGraphqlType({ headers }: MockRequest): boolean {
  const accepted = headerTokens(headers, 'accept');
  const weightOf = (type: string): number => {
    const entry = accepted.find((one) => mediaType(one) === type);
    return entry === undefined ? 0 : Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1);
  };
  const weight = weightOf(GRAPHQL_TYPE);
  return weight > 0 && weight >= weightOf('application/json');
}

async function replyToOne(run: Run, executor: Executor): Promise<Reply> {
  const operation = executor.read(run.request);
  if ('errors' in operation) {
    return { result: { errors: operation.errors }, ...(operation.isMalformed && { code: 400 }) };
  }
  if (operation.type === 'subscription') {
    const remedy = 'Connect to this path with the subprotocol graphql-transport-ws.';
    return refused(`A subscription needs a WebSocket. ${remedy}`);
  }
  if (operation.type === 'mutation' && run.request.isRead) {
    return refused('A mutation cannot be sent by GET. Use POST.', { code: 405, allow: 'POST' });
  }
  return { result: await executor.execute(operation, run) };
}

/** In turn, so that each operation sees the state that the one before it left. */
async function replyToBatch(batch: unknown[], run: Run, executor: Executor): Promise<Reply> {
  if (batch.length === 0 || batch.length > MAX_BATCH) {
    const message = `A batch takes 1 to ${MAX_BATCH} operations, and this has ${batch.length}.`;
    return refused(message, { code: 400 });
  }
  const replies: Reply[] = [];
  for (const sent of batch)
    replies.push(await replyToOne({ ...run, request: requestWith(run.request, sent) }, executor));
  return { result: replies.flatMap(({ result }) => result) };
}

async function replyTo(run: Run, executor: Executor): Promise<Reply> {
  const { method, isRead, body } = run.request;
  if (!isRead && method !== 'POST') {
    return refused(`GraphQL takes GET or POST, not ${method}.`, { code: 405, allow: 'GET, POST' });
  }
  if (Array.isArray(body.value)) return replyToBatch(body.value, run, executor);
  if (body.present && body.value === body.text) {
    return isJsonType(run.request.header('content-type') ?? '')
      ? refused('The body is not valid JSON.', { code: 400 })
      : refused('Send the body as application/json or application/graphql.', { code: 415 });
  }
  return replyToOne(run, executor);
}

/** The request's body must be loaded. */
export async function answerOverHttp(
  run: Run,
  executor: Executor,
  own: Overlay,
): Promise<Delivery> {
  const { result, code, allow } = await replyTo(run, executor);
  const isStrict = wantsGraphqlType(run.request);
  const hasRun = Array.isArray(result) || 'data' in result;
  const { names } = own.changes;
  const changes = allow
    ? { names: new Set([...names, 'allow']), lines: applyChanges(['Allow', allow], own.changes) }
    : own.changes;
  return wholeBody(
    { code: code ?? (isStrict && !hasRun ? 400 : own.code), changes },
    stringifyJson(result),
    isStrict ? `${GRAPHQL_TYPE}; charset=utf-8` : JSON_TYPE,
  );
}
