/** A name in any spelling: `X-Api-Key`, `api_key` and `apiKey` all end in `apikey`. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[^a-z\d*]/g, '');

// What a name ends in says what it holds: `passwordHash` is a secret, and `passwordChangedAt` none.
const SECRET =
  /(?:authorization|authenticationinfo|cookie|token|secret|passw(?:or)?d|passphrase|credential|(?:api|access|private|session|auth|signing|subscription)key|sess(?:ion)?id|csrf|xsrf|signature|jwt|codeverifier)s?(?:hash|id|key|value|string|confirm(?:ation)?|base64|v?\d+)?$|^x?(?:session|sid|pwd|otp|auth|bearer)$/;
/** These steer paging, and a replay needs them. */
const PAGING = /(?:page|next|cursor|continuation|sync)token$/;

export const isSecret = (name: string): boolean =>
  SECRET.test(plainName(name)) && !PAGING.test(plainName(name));

/** In a URL these may be a word, as in `?key=title`, or a credential, which is long. */
export const isSecretIfLong = (name: string): boolean =>
  /^(?:key|sig|code|ticket)$/.test(plainName(name));

/** A number under `tokens` is a count. */
export const isSecretNumber = (name: string): boolean =>
  /(?:password|secret|otp)$/.test(plainName(name));

/** Whether a field is secret for the map that it is in, as `access` is in `tokens`. */
export function isSecretWithin(parent: string, name: string): boolean {
  if (/(?:credential|secret)s?$/.test(plainName(parent))) return true;
  return isSecret(parent) && /^(?:access|refresh|id|value|key|raw)$/.test(plainName(name));
}
