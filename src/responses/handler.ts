import type { Handler } from '../config/schema/handler.js';
import { runHandler } from '../script/handler.js';
import { answerOf } from '../script/result.js';
import { withBody } from '../state/call.js';
import type { Kind } from './kind.js';
import { wholeBody } from './whole-body.js';

export const handler: Kind =
  ({ response, limits }) =>
  (call, own) =>
    withBody(call, limits.requestBody, async () => {
      const result = await runHandler(
        response.handler as Handler,
        call,
        own.code ?? 200,
        own.changes.lines,
      );
      const { body, type, ...overlay } = answerOf(result, own.changes);
      return wholeBody(overlay, body, type);
    });
