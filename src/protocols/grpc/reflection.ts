import type { ServiceDefinition } from '@grpc/grpc-js';
import type { PackageDefinition } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { descriptorsOf } from './protos/descriptors.js';
import type { Protos } from './protos/load.js';
import type { Handler } from './switchboard.js';

/** The methods of server reflection, v1 and v1alpha, by path. */
export function reflectionOf(protos: Protos): Map<string, Handler> {
  const handlers = new Map<string, Handler>();
  // The descriptors are all that it reads of a definition.
  const definition = { all: { fileDescriptorProtos: descriptorsOf(protos) } };
  new ReflectionService(definition as unknown as PackageDefinition).addToServer({
    addService(service: ServiceDefinition, implementation) {
      for (const [name, method] of Object.entries(service)) {
        handlers.set(method.path, { ...method, take: implementation[name] as Handler['take'] });
      }
    },
  });
  return handlers;
}
