import { isSecretName } from '../../config/validate.js';
import type { HeaderList } from '../../http/headers.js';

const MASK = '***';

export const maskedUrl = (url: string): string =>
  /[?@]/.test(url)
    ? url
        .replace(/^(\w+:\/\/)[^/?]*@/, `$1${MASK}@`)
        .replace(/(?<=[?&])([^=&]+)=[^&]+/g, (pair, name) =>
          isSecretName(name) ? `${name}=${MASK}` : pair,
        )
    : url;

export const maskedHeaders = (headers: HeaderList): string[] =>
  headers.flatMap((name, at) =>
    at % 2 === 0 ? `${name}: ${isSecretName(name) ? MASK : maskedUrl(headers[at + 1] ?? '')}` : [],
  );
