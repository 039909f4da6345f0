export const MASK = '••••••';

const SECRET_NAME =
  /authorization|cookie|token|secret|passw(?:or)?d|signature|credential|session|jwt|key$|^(?:auth|sig|sid|pwd)$/i;

/** For query parameters and form fields. The server marks the headers. */
export const isSecretName = (name: string): boolean => SECRET_NAME.test(name);

export const maskedUrl = (url: string): string =>
  url
    .replace(/^(\w+:\/\/)[^/?]*@/, `$1${MASK}@`)
    .replace(/(?<=[?&#])([^=&?#]+)=[^&]+/g, (pair, name: string) =>
      isSecretName(name) ? `${name}=${MASK}` : pair,
    );
