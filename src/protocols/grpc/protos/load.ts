import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Place } from '../../../config/place.js';
import type { GrpcSettings } from '../../../config/schema/grpc.js';
import { declaredIn, nameOf, protobuf, type Root, type Type } from './library.js';
import { type ProtoFile, Reader } from './reader.js';

export interface Rpc {
  path: string;
  input: Type;
  output: Type;
  takesStream: boolean;
  givesStream: boolean;
}

export interface Protos {
  root: Root;
  /** By the `filename` of what they declare. */
  files: Map<string, ProtoFile>;
  /** By path. */
  methods: Map<string, Rpc>;
  /** A mistake in them is reported, so nothing should be checked against them. */
  areBroken: boolean;
}

const INLINE = 'inline.proto';

function methodsIn(root: Root): Rpc[] {
  const services = declaredIn(root).filter((one) => one instanceof protobuf.Service);
  return services.flatMap((service) =>
    service.methodsArray.map((method) => ({
      path: `/${nameOf(service)}/${method.name}`,
      input: method.resolvedRequestType as Type,
      output: method.resolvedResponseType as Type,
      takesStream: method.requestStream === true,
      givesStream: method.responseStream === true,
    })),
  );
}

export function loadProtos(settings: GrpcSettings, place: Place, watched: Set<string>): Protos {
  const { proto, 'proto-files': files = [], 'import-paths': paths = [] } = settings;
  const folders = paths.map((path, at) => place.at('import-paths', at).resolve(path));
  const reader = new Reader(place, folders, watched);
  for (const [at, name] of files.entries()) {
    const here = place.at('proto-files', at);
    const beside = here.resolve(name);
    const sought = [beside, ...folders.map((folder) => join(folder, name))];
    reader.readFile(sought.find((file) => existsSync(file)) ?? beside, here, basename(name));
  }
  if (proto !== undefined && /^\S+\.proto$/.test(proto)) {
    reader.hasFailed = true;
    place.at('proto').error('"proto" takes the text of a proto. Name a file in "proto-files".');
  } else if (proto !== undefined) {
    reader.read(INLINE, INLINE, {
      text: proto,
      place: place.at('proto'),
      folder: place.source.folder,
    });
  }
  if (!reader.hasFailed) reader.resolve();
  const { root, hasFailed: areBroken } = reader;
  const methods = areBroken ? [] : methodsIn(root);
  return {
    root,
    files: reader.files,
    areBroken,
    methods: new Map(methods.map((one) => [one.path, one])),
  };
}
