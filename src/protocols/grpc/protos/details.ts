import type { JsonMap } from '../../../config/json.js';
import { pack } from './encode.js';
import { declaredIn, nameOf, protobuf, type Root, type Type } from './library.js';

/** The wire layout of google.rpc.Status, and of the standard details of an error. */
const STANDARD = `
  syntax = "proto3";
  package google.rpc;
  message Status { int32 code = 1; string message = 2; repeated google.protobuf.Any details = 3; }
  message ErrorInfo { string reason = 1; string domain = 2; map<string, string> metadata = 3; }
  message RetryInfo { google.protobuf.Duration retry_delay = 1; }
  message DebugInfo { repeated string stack_entries = 1; string detail = 2; }
  message QuotaFailure {
    message Violation { string subject = 1; string description = 2; }
    repeated Violation violations = 1;
  }
  message PreconditionFailure {
    message Violation { string type = 1; string subject = 2; string description = 3; }
    repeated Violation violations = 1;
  }
  message BadRequest {
    message FieldViolation { string field = 1; string description = 2; string reason = 3; }
    repeated FieldViolation field_violations = 1;
  }
  message RequestInfo { string request_id = 1; string serving_data = 2; }
  message ResourceInfo {
    string resource_type = 1; string resource_name = 2; string owner = 3; string description = 4;
  }
  message Help {
    message Link { string description = 1; string url = 2; }
    repeated Link links = 1;
  }
  message LocalizedMessage { string locale = 1; string message = 2; }
`;

const standard = new protobuf.Root();
for (const name of ['any', 'duration']) {
  standard.addJSON(protobuf.common.get(`google/protobuf/${name}.proto`)?.nested ?? {});
}
protobuf.parse(STANDARD, standard, { keepCase: true });
standard.resolveAll();

/** The types that a detail may have, by full name and by short name. */
export function detailTypes(own: Root): Map<string, Type> {
  const [ours, theirs] = [standard, own].map((root) =>
    declaredIn(root).filter((one) => one instanceof protobuf.Type),
  ) as [Type[], Type[]];
  return new Map([
    ...[...theirs, ...ours].map((type) => [type.name, type] as const),
    ...[...ours, ...theirs].map((type) => [nameOf(type), type] as const),
  ]);
}

/** The value of `grpc-status-details-bin`. */
export function encodeStatus(code: number, message: string, details: [Type, Buffer][]): string {
  const status: JsonMap = { code, message, details: details.map((one) => pack(...one)) };
  return Buffer.from(standard.lookupType('Status').encode(status).finish()).toString('base64');
}
