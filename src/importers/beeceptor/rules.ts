// The two generations of rules, as their schemas let them through. The first is read as the second.

export interface Header {
  key: string;
  value: string;
  templated?: boolean | undefined;
}

export interface Answer {
  name?: string | undefined;
  weight?: number;
  status?: number | undefined;
  headers?: Header[];
  body?: string | undefined;
  blobPath?: string;
  delay?: number | undefined;
  templated?: boolean | undefined;
}

export interface Condition {
  type: string;
  operator?: string;
  key?: string;
  value?: string;
  stateType?: string;
}

export interface Callout extends Pick<Answer, 'headers' | 'body' | 'templated'> {
  url: string;
  method?: string;
  transform?: 'forward' | 'custom';
  delay?: { min?: number; max?: number };
}

export type Action =
  | ({ type: 'mock' } & Answer)
  | { type: 'weighted'; responses: Answer[] }
  | { type: 'crud'; idField?: string }
  | ({ type: 'callout'; behavior?: 'sync' | 'async'; callout: Callout } & Answer)
  /** Only the first generation can say this: the real answer, late. */
  | { type: 'delay'; delay: number };

export interface Rule {
  enabled?: boolean | undefined;
  method?: string;
  description?: string | undefined;
  conditions: Condition[];
  action: Action;
}

interface Send {
  status: number;
  body: string;
  headers?: Record<string, unknown>;
  templated?: boolean;
}

export interface RuleV1 extends Pick<Rule, 'enabled' | 'description'> {
  mock?: boolean;
  delay?: number;
  match: {
    method: string;
    operator: string;
    value?: string;
    header?: { key: string; value: string };
  };
  sendType?: string;
  send?: Send;
  sendRandom?: { weight: number; name?: string; delay?: number; send: Send }[];
}

const OPERATORS: Record<string, Condition> = {
  EM: { type: 'path', operator: 'equals' },
  SW: { type: 'path', operator: 'starts_with' },
  CO: { type: 'path', operator: 'contains' },
  REGEX: { type: 'path', operator: 'regex' },
  B_CO: { type: 'body', operator: 'contains' },
  B_REGEX: { type: 'body', operator: 'regex' },
  H_REGEX: { type: 'header', operator: 'regex' },
};

const answerOf = ({ headers = {}, ...send }: Send, delay: number): Answer => ({
  ...send,
  delay,
  headers: Object.entries(headers).map(([key, value]) => ({
    key,
    value: String(value),
    templated: send.templated,
  })),
});

function actionOf({ mock, delay = 0, sendType, send, sendRandom = [] }: RuleV1): Action {
  if (mock === false) return { type: 'delay', delay };
  if (sendType !== 'sendRandom') return { ...answerOf(send as Send, delay), type: 'mock' };
  const responses = sendRandom.map((one) => ({
    ...answerOf(one.send, delay + (one.delay ?? 0)),
    name: one.name,
    weight: one.weight,
  }));
  return { type: 'weighted', responses };
}

export function fromV1(rule: RuleV1): Rule {
  const { method, operator, value = '', header } = rule.match;
  const condition = {
    ...(OPERATORS[operator] as Condition),
    ...(operator === 'H_REGEX' ? header : { value }),
  };
  return {
    enabled: rule.enabled,
    description: rule.description,
    method,
    conditions: [condition],
    action: actionOf(rule),
  };
}
