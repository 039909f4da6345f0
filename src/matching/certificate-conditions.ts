import type { CertificateFilter } from '../config/schema/filter.js';
import { entryOf } from '../http/field-path.js';
import type { MockRequest } from '../http/request.js';
import { below, type Condition, filtered, type Spot } from './condition.js';

export async function onCertificate(
  { exists = true, verified, ...fields }: CertificateFilter,
  spot: Spot,
): Promise<Condition[]> {
  const isSent: Condition = {
    needsBody: false,
    test: ({ request }) => (request.context.clientCert !== undefined) === exists,
    explain: () =>
      exists
        ? 'wants a client certificate, and the request has none'
        : 'wants no client certificate, and the request has one',
  };
  const filters = {
    ...fields,
    verified: verified === undefined ? undefined : { equals: verified },
  };
  const others = Object.entries(filters).flatMap(([name, filter]) => {
    const valuesOf = ({ context }: MockRequest): unknown[] =>
      [entryOf(context.clientCert, name) ?? []].flat();
    return filter
      ? filtered({ name: `certificate ${name}`, valuesOf }, filter, below(spot, name))
      : [];
  });
  return [isSent, ...(await Promise.all(others))];
}
