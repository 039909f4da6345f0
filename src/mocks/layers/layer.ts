import type { Located } from '../../config/place.js';
import type { MockConfig } from '../../config/schema/mock.js';
import type { Soon } from '../../http/soon.js';
import type { Decide, Surroundings } from '../../responses/kind.js';
import type { TemplateSetting } from '../../template/rendering.js';

export interface MockParts extends Located<MockConfig>, Surroundings {
  templating: TemplateSetting;
}

/** Something that a mock does around its answer. It gives `next` itself if the mock has no need. */
export type Layer = (mock: MockParts, next: Decide) => Soon<Decide>;
