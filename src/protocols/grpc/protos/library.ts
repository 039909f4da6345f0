import { createRequire } from 'node:module';
import { dirname } from 'node:path';
// biome-ignore lint/correctness/noUndeclaredDependencies: it comes with proto-loader, as told below.
import type * as Protobuf from 'protobufjs';

export type Enum = Protobuf.Enum;
export type Field = Protobuf.Field;
export type Method = Protobuf.Method;
export type ReflectionObject = Protobuf.ReflectionObject;
export type Root = Protobuf.Root;
export type Service = Protobuf.Service;
export type Type = Protobuf.Type;

// proto-loader reads only files, and hides the types, so its parser is used directly. It must be
// proto-loader's own copy, which that has taught the well-known files and descriptors.
const besideLoader = createRequire(createRequire(import.meta.url).resolve('@grpc/proto-loader'));
besideLoader('@grpc/proto-loader');

export const protobuf: typeof Protobuf = besideLoader('protobufjs');

export const descriptors: Record<'FileDescriptorProto', Protobuf.Type> = besideLoader(
  'protobufjs/ext/descriptor',
);

/** Holds google/api/annotations.proto, which many services import. */
export const LIBRARY_FOLDER = dirname(besideLoader.resolve('protobufjs'));

/** Without the leading dot. */
export const nameOf = ({ fullName }: Protobuf.ReflectionObject): string => fullName.slice(1);

/** All that is declared in a namespace, at any depth. */
export const declaredIn = (parent: Protobuf.NamespaceBase): Protobuf.ReflectionObject[] =>
  parent.nestedArray.flatMap((one) =>
    one instanceof protobuf.Namespace ? [one, ...declaredIn(one)] : [one],
  );
