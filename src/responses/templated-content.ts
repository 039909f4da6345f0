import { decodeText } from '../config/decode-text.js';
import { Problems } from '../config/problems.js';
import { mediaType } from '../http/headers.js';
import type { Call } from '../state/call.js';
import type { RenderBody } from '../template/compile.js';
import { Templates } from '../template/templates.js';
import type { Delivery, KindSetting, Overlay } from './kind.js';
import { renderedBody } from './whole-body.js';

/** What a file or a URL holds at the moment. */
export interface Content {
  name: string;
  bytes: Buffer;
  type: string | undefined;
  /** Where it is not stated, the bytes show it. */
  charset?: string | undefined;
}

interface Compiled {
  bytes: Buffer;
  /** Absent if the content holds no template. */
  render: RenderBody | undefined;
  needsBody: boolean;
}

const BINARY = /^(?:image\/(?!svg)|audio\/|video\/|font\/)|\b(?:pdf|zip|gzip|wasm)$/;
const MAX_KEPT = 100;

export const isBinaryType = (type: string | undefined): boolean => BINARY.test(mediaType(type));

/** Renders content that may change between requests. It is compiled again when it has. */
export class TemplatedContent {
  readonly #kept = new Map<string, Compiled>();

  constructor(private readonly setting: KindSetting) {}

  /** Reports the content's mistakes as the config's own. */
  async check(content: Content): Promise<void> {
    await this.#compile(content, this.setting.place.problems);
  }

  /** Gives nothing for content that has nothing to render, which is best sent byte for byte. */
  async render(content: Content, call: Call, own: Overlay): Promise<Delivery | undefined> {
    const { render, needsBody } = await this.#current(content);
    if (needsBody) await call.request.body.require(this.setting.limits.requestBody);
    const type = content.type?.replace(/charset=[^;]*/i, 'charset=utf-8');
    return render && renderedBody(render, call, own, type);
  }

  async #current(content: Content): Promise<Compiled> {
    const kept = this.#kept.get(content.name);
    if (kept?.bytes.equals(content.bytes)) return kept;
    const problems = new Problems();
    const compiled = await this.#compile(content, problems);
    const [mistake] = problems.errors;
    if (mistake) throw new Error(`${mistake.where} ${mistake.message}`);
    if (this.#kept.size >= MAX_KEPT) this.#kept.clear();
    this.#kept.set(content.name, compiled);
    return compiled;
  }

  async #compile({ name, bytes, type, charset }: Content, problems: Problems): Promise<Compiled> {
    const templates = new Templates(this.setting.templates.setting);
    const text = isBinaryType(type) ? '' : decodeText(bytes, charset).text;
    const render =
      templates.varies(text) && !text.includes('\0')
        ? await templates.body(text, this.setting.place.inFile(name, text, problems))
        : undefined;
    return { bytes, render, needsBody: templates.needsBody };
  }
}
