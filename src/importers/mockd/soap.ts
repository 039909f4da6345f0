import type { JsonMap } from '../../config/json.js';
import { child, either, isGiven, oneOrMoreOf, type Part } from '../translation/part.js';
import { valueFilter } from './filters.js';
import { compact, durationAt, mapAt, pathsAt, textAt } from './reading.js';
import { contentFrom, type Scope, templateFrom } from './templates.js';

function faultFrom(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, ['code', 'message', 'detail']);
  return compact({
    code: textAt(part, 'code')?.replace(/^(?:soap[\w-]*|env|s):/i, ''),
    message: templateFrom(child(part, 'message'), scope) || undefined,
    detail: templateFrom(child(part, 'detail'), scope) || undefined,
  });
}

function answerFrom(part: Part, scope: Scope): JsonMap {
  const table = either(part, 'statefulBinding', 'statefulResource');
  if (isGiven(table)) {
    const message = 'a SOAP operation cannot be bound to a table.';
    scope.losses.note(table.place, `${message} It answers 501.`);
    return { fault: { message: `This cannot be mocked: ${message}`, status: 501 } };
  }
  const fault = child(part, 'fault');
  return isGiven(fault)
    ? { fault: faultFrom(fault, scope) }
    : contentFrom(child(part, 'response'), scope);
}

function operationFrom(part: Part, scope: Scope): JsonMap {
  const stateful = ['statefulBinding', 'statefulResource', 'statefulAction'];
  scope.losses.noteOthers(part, ['soapAction', 'response', 'delay', 'match', 'fault', ...stateful]);
  scope.losses.noteOthers(child(part, 'match'), ['xpath']);
  return compact({
    action: textAt(part, 'soapAction'),
    xpath: mapAt(child(part, 'match'), 'xpath', valueFilter),
    delay: durationAt(part, 'delay'),
    ...answerFrom(part, scope),
  });
}

export function soapResponse(part: Part, scope: Scope): JsonMap {
  scope.losses.noteOthers(part, ['path', 'wsdl', 'wsdlFile', 'operations']);
  const wsdl = textAt(part, 'wsdl');
  const soap = compact({
    wsdl,
    'wsdl-file': wsdl ? undefined : pathsAt(part, 'wsdlFile', scope)[0],
    operations: mapAt(part, 'operations', (operation) => {
      const entries = oneOrMoreOf(operation).map((one) => operationFrom(one, scope));
      return entries.length > 1 ? entries : entries[0];
    }),
  });
  return { soap };
}
