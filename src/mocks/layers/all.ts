import type { Decide } from '../../responses/kind.js';
import { callWebhooks } from './call-webhooks.js';
import { changeState } from './change-state.js';
import type { Layer, MockParts } from './layer.js';
import { limitRate } from './limit-rate.js';
import { keepUploads, receiveUploads } from './store-uploads.js';
import { validate } from './validate.js';

/** What a request meets on its way to a mock's answer, in order. A layer may refuse it. */
const LAYERS: Layer[] = [
  limitRate,
  receiveUploads,
  validate,
  keepUploads,
  changeState,
  callWebhooks,
];

export async function withLayers(mock: MockParts, answer: Decide): Promise<Decide> {
  let decide = answer;
  for (const layer of LAYERS.toReversed()) decide = await layer(mock, decide);
  return decide;
}
