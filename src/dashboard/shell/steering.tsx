import { useState } from 'preact/hooks';
import type { MappingView, Mode, ScenarioView } from '../../admin/shapes.js';
import { useSession } from '../session.js';
import { choicesOf, Select } from '../widgets/fields.js';

function ModeSwitch({ mapping }: { mapping: MappingView }) {
  const { client, attempt } = useSession();
  const path = `/mappings/${encodeURIComponent(mapping.name)}`;
  const option = (mode: Mode, label: string, hint: string) => (
    <button
      type="button"
      title={hint}
      aria-pressed={mapping.mode === mode}
      disabled={mode === 'fallback' && !mapping.to}
      onClick={() => attempt(() => client.send('PATCH', path, { mode }))}
    >
      {label}
    </button>
  );
  const fallback = mapping.to
    ? `What no mock answers goes to ${mapping.to}`
    : 'This mapping has no upstream to fall back to';
  return (
    <fieldset class="segments" aria-label="Mode">
      {option('fallback', 'Fallback', fallback)}
      {option('strict', 'Strict', 'What no mock answers gets 404')}
    </fieldset>
  );
}

interface SteeringProps {
  scenarios: ScenarioView;
  scopes: string[];
  onScope(scope: string): void;
}

/** The chosen one stays on offer even when the server no longer lists it. */
const offered = (names: string[], chosen: string | null) =>
  choicesOf([...new Set(chosen ? [...names, chosen] : names)]);

export function Steering({ scenarios: { scenario, available }, scopes, onScope }: SteeringProps) {
  const { client, mappings, attempt } = useSession();
  const [name, setName] = useState('');
  const mapping = mappings.find((one) => one.name === name) ?? mappings[0];
  const setScenario = (chosen: string) =>
    attempt(() => client.send('PUT', '/scenario', { scenario: chosen || null }));
  return (
    <div class="steering">
      {mapping && mappings.length > 1 && (
        <Select
          label="Mapping whose mode is shown"
          value={mapping.name}
          choices={choicesOf(mappings.map((one) => one.name))}
          onChange={setName}
        />
      )}
      {mapping && <ModeSwitch mapping={mapping} />}
      {(available.length > 0 || scenario) && (
        <Select
          label="Scenario"
          value={scenario ?? ''}
          choices={[['', 'No scenario'], ...offered(available, scenario)]}
          onChange={setScenario}
        />
      )}
      {(scopes.length > 0 || client.scope) && (
        <Select
          label="Scope"
          value={client.scope}
          choices={[['', 'No scope'], ...offered(scopes, client.scope)]}
          onChange={onScope}
        />
      )}
    </div>
  );
}
