import { escapeRegExp } from '../../config/escape-regexp.js';
import { brief } from '../../config/json.js';
import { HttpError } from '../../http/http-error.js';
import { type Language, printed } from './language.js';

export const plain: Language = { commas: true, escape: printed };

/** A regular expression or a glob. */
export const pattern: Language = {
  commas: false,
  escape: (value) => escapeRegExp(printed(value)).replace(/[,-]/g, '\\$&'),
};

// By way of bytes, because half a surrogate pair makes `encodeURIComponent` throw.
const component = (text: string): string => encodeURIComponent(Buffer.from(text).toString());

export const form: Language = { commas: false, escape: (value) => component(printed(value)) };

function refuse(text: string, where: string): never {
  throw new HttpError(403, `${JSON.stringify(brief(text))} cannot be part of ${where}.`);
}

/** A value that begins the URL is taken to be one. Any other fills in a part of it. */
export const url: Language = {
  commas: true,
  follow: (spot, text) => ({ spot: /[?#]/.test(text) ? 'query' : spot, text }),
  escape(value, spot, isFirst) {
    const text = printed(value);
    if (isFirst) return text;
    // A URL has no spelling of these that keeps them from leading up.
    if (spot !== 'query' && /^\.\.?$/.test(text)) refuse(text, "a URL's path");
    return component(text);
  },
};

/** A value may name folders below, but nothing above and nothing hidden. */
export const fileName: Language = {
  commas: false,
  escape(value) {
    const text = printed(value);
    return /(?:^|\/)\.|^[/~]|[\\\0]/.test(text) ? refuse(text, "a file's name") : text;
  },
};

/** A redirect is often built from whole paths, so only what lands in its query is encoded. */
export const location: Language = {
  ...url,
  escape: (value, spot) => (spot === 'query' ? component(printed(value)) : printed(value)),
};

/** A value cannot end the cookie and add attributes. */
export const cookie: Language = {
  commas: true,
  escape: (value) => printed(value).replaceAll(';', '%3B'),
};
