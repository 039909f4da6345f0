import type { JsonMap } from '../../../config/json.js';
import {
  declaredIn,
  descriptors,
  type Enum,
  type Field,
  nameOf,
  protobuf,
  type ReflectionObject,
  type Service,
  type Type,
} from './library.js';
import type { Protos } from './load.js';
import type { ProtoFile } from './reader.js';
import { camelCase, snakeCase } from './well-known.js';

/** Writes one file's descriptor, and gathers the files whose types it uses. */
class Describer {
  readonly used = new Set<string>();

  constructor(private readonly file: ProtoFile) {}

  declarations(all: ReflectionObject[]): { types: JsonMap[]; enumType: JsonMap[] } {
    return {
      types: all.filter((one) => one instanceof protobuf.Type).map((one) => this.#message(one)),
      enumType: all.filter((one) => one instanceof protobuf.Enum).map(enumOf),
    };
  }

  service({ name, methodsArray }: Service): JsonMap {
    const method = methodsArray.map((one) => ({
      name: one.name,
      inputType: this.#use(one.resolvedRequestType as Type),
      outputType: this.#use(one.resolvedResponseType as Type),
      clientStreaming: one.requestStream,
      serverStreaming: one.responseStream,
    }));
    return { name, method };
  }

  #message(type: Type): JsonMap {
    const fields = type.fieldsArray.filter(({ declaringField }) => !declaringField);
    // Each `optional` field has a oneof of its own, and those must come last.
    const oneofs = type.oneofsArray.toSorted(
      (a, b) => Number(isOptional(a.fieldsArray[0])) - Number(isOptional(b.fieldsArray[0])),
    );
    const { types, enumType } = this.declarations(type.nestedArray);
    const maps = fields.filter((one) => one instanceof protobuf.MapField);
    const entries = maps.map((map) => ({
      name: entryName(map.name),
      options: { mapEntry: true },
      field: [
        { name: 'key', number: 1, label: 'LABEL_OPTIONAL', type: scalarType(map.keyType) },
        { name: 'value', number: 2, label: 'LABEL_OPTIONAL', ...this.#typeOf(map) },
      ],
    }));
    return {
      name: type.name,
      field: fields.map((one) => ({
        ...this.#field(one, type),
        ...(one.partOf && { oneofIndex: oneofs.indexOf(one.partOf) }),
      })),
      oneofDecl: oneofs.map(({ name }) => ({ name })),
      nestedType: [...types, ...entries],
      enumType,
    };
  }

  #field(field: Field, owner: Type): JsonMap {
    const single = field.required ? 'LABEL_REQUIRED' : 'LABEL_OPTIONAL';
    return {
      // The library's own copies of the well-known types have their fields in camel case.
      name: this.file.isBuiltIn ? snakeCase(field.name) : field.name,
      jsonName: field.options?.json_name ?? camelCase(field.name),
      number: field.id,
      label: field.repeated || field.map ? 'LABEL_REPEATED' : single,
      ...(isOptional(field) && { proto3Optional: true }),
      ...(field.map
        ? { type: 'TYPE_MESSAGE', typeName: `${owner.fullName}.${entryName(field.name)}` }
        : this.#typeOf(field)),
    };
  }

  #typeOf({ type, resolvedType }: Pick<Field, 'type' | 'resolvedType'>): JsonMap {
    if (!resolvedType) return { type: scalarType(type) };
    const kind = resolvedType instanceof protobuf.Type ? 'TYPE_MESSAGE' : 'TYPE_ENUM';
    return { type: kind, typeName: this.#use(resolvedType) };
  }

  #use(type: Type | Enum): string {
    this.used.add(type.filename ?? '');
    return type.fullName;
  }
}

const scalarType = (type: string): string => `TYPE_${type.toUpperCase()}`;
const entryName = (field: string): string => `${camelCase(`_${field}`)}Entry`;
const isOptional = (field: Field | undefined): boolean => field?.options?.proto3_optional === true;

const isPackage = (one: ReflectionObject): boolean => one.constructor === protobuf.Namespace;

const enumOf = ({ name, values }: Enum): JsonMap => ({
  name,
  value: Object.entries(values).map(([one, number]) => ({ name: one, number })),
  ...(new Set(Object.values(values)).size < Object.keys(values).length && {
    options: { allowAlias: true },
  }),
});

/**
 * An encoded `FileDescriptorProto` for each file. The library's own name no imports and misname the
 * entries of maps, which the descriptor rules of other languages forbid.
 */
export function descriptorsOf({ root, files }: Protos): Buffer[] {
  const outermost = declaredIn(root).filter(
    (one) => !(one.parent instanceof protobuf.Type) && !isPackage(one),
  );
  return [...files].map(([id, file]) => {
    const own = outermost.filter(({ filename }) => filename === id);
    const describer = new Describer(file);
    const { types, enumType } = describer.declarations(own);
    const services = own.filter((one) => one instanceof protobuf.Service);
    const service = services.map((one) => describer.service(one));
    describer.used.delete(id);
    const { FileDescriptorProto } = descriptors;
    const descriptor = FileDescriptorProto.fromObject({
      name: file.name,
      syntax: file.syntax,
      package: own[0]?.parent && nameOf(own[0].parent),
      dependency: [...describer.used].map((other) => files.get(other)?.name),
      messageType: types,
      enumType,
      service,
    });
    return Buffer.from(FileDescriptorProto.encode(descriptor).finish());
  });
}
