import type { Status } from '../../admin/shapes.js';
import type { Connection } from '../api/events.js';
import { counted } from '../text/units.js';

export function Banners({ status, connection }: { status?: Status; connection: Connection }) {
  const { configError, warnings = [] } = status ?? {};
  return (
    <div class="banners">
      {connection === 'lost' && (
        <div class="banner warning" role="alert">
          <strong>Mockover does not answer.</strong> This page reconnects as soon as it is back.
        </div>
      )}
      {configError && (
        <div class="banner failure" role="alert">
          <strong>The config has an error.</strong> The last good one is still being served.
          <pre>{configError}</pre>
        </div>
      )}
      {warnings.length > 0 && (
        <details class="banner warning">
          <summary>The config has {counted(warnings.length, 'warning')}</summary>
          <pre>{warnings.join('\n\n')}</pre>
        </details>
      )}
    </div>
  );
}
