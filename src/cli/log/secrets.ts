import { isSecretName } from '../../config/validate.js';
import { type HeaderList, headerLines } from '../../http/headers.js';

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
  headerLines(headers).map(
    ({ name, value }) => `${name}: ${isSecretName(name) ? MASK : maskedUrl(value)}`,
  );
