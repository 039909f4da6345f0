import { withStateChanges } from '../../responses/state-changes.js';
import type { Layer } from './layer.js';

export const changeState: Layer = (mock, next) =>
  withStateChanges(mock.value.state, mock.place.at('state'), mock, next);
