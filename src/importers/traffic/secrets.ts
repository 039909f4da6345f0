import { isMap, isNumeric, jsonIn, parseJsonVerbatim, stringifyJson } from '../../config/json.js';
import type { Body, Header } from './response.js';

export const REDACTED = 'REDACTED';

export interface RedactionRules {
  /** Names to leave alone. `*` is all. */
  keep?: string[] | undefined;
  /** Further names to redact. */
  redact?: string[] | undefined;
}

const SECRET =
  /authorization|authenticationinfo|cookie|token|secret|passw(?:or)?d|passphrase|credential|(?:api|access|private|session|auth|signing|subscription)key|sessionid|^(?:session|sid|pwd|otp|jwt|auth|bearer)$|csrf|xsrf|signature/;
/** These steer paging or describe a token, and a replay needs them. */
const HARMLESS =
  /(?:page|next|cursor|continuation|sync)token|token(?:type|endpoint|ur[il]|count)|cookie(?:policy|consent)/;
const SECRET_IN_A_URL = /^(?:key|sig|codeverifier)$/;
const SECRET_AS_A_WHOLE = /credential|secret|token/;

const JWT = /\beyJ[\w-]{4,}\.[\w-]{4,}\.[\w-]*/g;
const URL_PARAMETER = /(?<=^|[?&#;])([\w.[\]-]{1,64})=([^&#\s"'<>\\]+)/g;

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d*]/g, '');

/** Takes credentials out of one exchange, and lists in `found` what it has taken. */
export class Redaction {
  readonly found = new Set<string>();
  readonly #keep: string[];
  readonly #redact: string[];

  constructor({ keep = [], redact = [] }: RedactionRules = {}) {
    this.#keep = keep.map(plain);
    this.#redact = redact.map(plain);
  }

  /** Says whether the value under a name must go, and if so lists it. */
  takes(kind: 'query' | 'header' | 'field' | 'variable', name: string): boolean {
    const isSecret =
      this.#isSecret(name) ||
      (kind === 'query' && !this.#keeps(name) && SECRET_IN_A_URL.test(plain(name)));
    if (isSecret) this.found.add(`${kind} ${name}`);
    return isSecret;
  }

  /** Finds tokens by their shape, and in the queries of URLs. */
  inText(text: string): string {
    const masked = text.replace(URL_PARAMETER, (pair, name: string) =>
      this.takes('query', name) ? `${name}=${REDACTED}` : pair,
    );
    if (this.#keeps('jwt')) return masked;
    return masked.replace(JWT, () => {
      this.found.add('a JWT');
      return REDACTED;
    });
  }

  /** A cookie keeps its name and attributes, so that a replayed login still sets it. */
  inHeaders(headers: Header[]): Header[] {
    return headers.map(({ name, value }) => {
      if (!this.takes('header', name))
        return { name, value: /^set-cookie$/i.test(name) ? value : this.inText(value) };
      return {
        name,
        value: /^set-cookie$/i.test(name)
          ? value.replace(/^([^=;]*)=[^;]+/, `$1=${REDACTED}`)
          : REDACTED,
      };
    });
  }

  inBody(body: Body): Body {
    const { text } = body;
    if (text === undefined) return body;
    if (!/^\s*[{[]/.test(text) || jsonIn(text) === undefined) return { text: this.inText(text) };
    const value = parseJsonVerbatim(text);
    const redacted = stringifyJson(this.inData(value));
    return redacted === stringifyJson(value) ? body : { text: redacted };
  }

  /** Types stay as they are. `within` is the secret name that the value stands under. */
  inData(value: unknown, name = '', within?: string): unknown {
    if (Array.isArray(value)) return value.map((one) => this.inData(one, name, within));
    if (isMap(value)) {
      const secret =
        within ??
        (this.#isSecret(name) &&
        (SECRET_AS_A_WHOLE.test(plain(name)) || this.#redact.includes(plain(name)))
          ? name
          : undefined);
      return Object.fromEntries(
        Object.entries(value).map(([key, one]) => [
          key,
          this.inData(one, key, this.#keeps(key) ? undefined : secret),
        ]),
      );
    }
    if (typeof value === 'string')
      return value && this.takes('field', within ?? name) ? REDACTED : this.inText(value);
    // A number under "tokens" is a count.
    const mayBeSecret =
      isNumeric(value) &&
      (/passw|secret|otp/.test(plain(name)) || this.#redact.includes(plain(name)));
    return mayBeSecret && this.takes('field', name) ? 0 : value;
  }

  #keeps(name: string): boolean {
    return this.#keep.includes('*') || this.#keep.includes(plain(name));
  }

  #isSecret(name: string): boolean {
    const bare = plain(name);
    return (
      this.#redact.includes(bare) ||
      (!this.#keeps(name) && SECRET.test(bare) && !HARMLESS.test(bare))
    );
  }
}
