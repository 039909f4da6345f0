import { isMap, parseJson, stringifyJson } from '../config/json.js';
import type { Place } from '../config/place.js';
import type { Headers } from '../config/schema/http.js';
import { type HeaderChanges, headerChanges } from '../http/headers.js';
import type { Render } from '../state/call.js';
import type { Compiled, Destination, RenderBody } from './compile.js';
import type { TemplateSetting } from './rendering.js';

function holdsTemplate(value: unknown): boolean {
  if (typeof value === 'string') return value.includes('{{');
  if (Array.isArray(value)) return value.some(holdsTemplate);
  return isMap(value) && Object.entries(value).some(holdsTemplate);
}

function destinationOf(header: string): Destination {
  if (/^(?:content-)?location$/i.test(header)) return 'location';
  return /^(?:set-)?cookie$/i.test(header) ? 'cookie' : 'plain';
}

const compiler = () => import('./compile.js');

/** Compiles the templates of one part of a mock. The engine is loaded at the first `{{`. */
export class Templates {
  /** Whether any of them so far reads the request's body. */
  needsBody = false;

  constructor(
    readonly setting: TemplateSetting,
    private readonly isOn = true,
  ) {}

  /** Whether a value can differ from one call to the next. */
  varies(value: unknown): boolean {
    return this.isOn && holdsTemplate(value);
  }

  async text(text: string, place: Place, where: Destination = 'plain'): Promise<Render<string>> {
    if (!this.varies(text)) return () => text;
    return this.#take((await compiler()).compileText(text, where, place, this.setting));
  }

  async body(text: string, place: Place): Promise<RenderBody> {
    if (!this.varies(text)) return (_, type) => ({ text, type });
    return this.#take((await compiler()).compileBody(text, place, this.setting));
  }

  /** Data as JSON text. A text in it that is one expression keeps that value's type. */
  async json(value: unknown, place: Place): Promise<Render<string>> {
    if (this.varies(value)) {
      return this.#take((await compiler()).compileJson(value, place, this.setting));
    }
    const text = stringifyJson(value);
    return () => text;
  }

  async data(value: unknown, place: Place): Promise<Render<unknown>> {
    if (!this.varies(value)) return () => value;
    const render = await this.json(value, place);
    return (call) => parseJson(render(call));
  }

  /** Without templates, every call gets the same object. */
  async headers(headers: Headers | undefined, place: Place): Promise<Render<HeaderChanges>> {
    if (!this.varies(headers)) {
      const changes = headerChanges(headers);
      return () => changes;
    }
    const lines: [string, Render<string>[]][] = [];
    for (const [name, values] of Object.entries(headers ?? {})) {
      const renders = values.map((one, at) =>
        this.text(one, place.at(name, at), destinationOf(name)),
      );
      lines.push([name, await Promise.all(renders)]);
    }
    return (call) =>
      headerChanges(
        Object.fromEntries(lines.map(([name, all]) => [name, all.map((one) => one(call))])),
      );
  }

  async #take<Result>(compiling: Promise<Compiled<Result>>): Promise<Result> {
    const { render, needsBody } = await compiling;
    this.needsBody ||= needsBody;
    return render;
  }
}
