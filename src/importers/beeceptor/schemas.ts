// JSON Schemas, since the service words its errors as a validator of those does.

type Schema = Record<string, unknown>;

const text = { type: 'string' };
const filled = { type: 'string', minLength: 1 };
const flag = { type: 'boolean' };
const delay = { type: 'number', minimum: 0, maximum: 600_000 };
const status = { type: 'integer', minimum: 200, maximum: 599 };
const weight = { type: 'number', minimum: 0, maximum: 100 };
const method = { enum: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'TRACE', 'HEAD', '*'] };

const map = (required: string[], properties: Schema, more: Schema = {}): Schema => ({
  type: 'object',
  required,
  properties,
  ...more,
});
const list = (items: Schema, minItems = 0, maxItems = 500): Schema => ({
  type: 'array',
  items,
  minItems,
  maxItems,
});
const has = (key: string, value: unknown): Schema => map([key], { [key]: { const: value } });

/** A schema for each value of one key. */
const byKey = (key: string, cases: Record<string, Schema>): Schema =>
  map(
    [key],
    { [key]: { enum: Object.keys(cases) } },
    {
      allOf: Object.entries(cases).map(([value, schema]) => ({
        if: { not: has(key, value) },
        else: schema,
      })),
    },
  );

const send = map(['status', 'body'], {
  status,
  body: text,
  headers: { type: 'object', additionalProperties: { type: ['string', 'number', 'boolean'] } },
  templated: flag,
});

const withValue = map(['value'], { value: text });

export const ruleV1 = map(
  ['match'],
  {
    enabled: flag,
    mock: flag,
    description: text,
    delay,
    match: {
      allOf: [
        map(['method'], { method }),
        byKey('operator', {
          ...Object.fromEntries(
            ['EM', 'SW', 'CO', 'REGEX', 'B_CO', 'B_REGEX'].map((one) => [one, withValue]),
          ),
          H_REGEX: map(['header'], { header: map(['key', 'value'], { key: filled, value: text }) }),
        }),
      ],
    },
    sendType: { enum: ['send', 'sendRandom', ''] },
  },
  {
    if: has('mock', false),
    else: {
      allOf: [
        { if: has('sendType', 'sendRandom'), else: map(['send'], { send }) },
        {
          if: { not: has('sendType', 'sendRandom') },
          else: map(['sendRandom'], {
            sendRandom: list(map(['weight', 'send'], { weight, name: text, delay, send }), 1),
          }),
        },
      ],
    },
  },
);

const operators = (names: string[], more: Schema = {}, required = ['value']): Schema =>
  map(['operator', ...required, ...Object.keys(more)], {
    operator: { enum: names },
    value: text,
    ...more,
  });

const EQUALITY = ['equals', 'not_equals', 'contains', 'not_contains'];
const ORDER = ['greater_than', 'less_than', 'greater_than_equal', 'less_than_equal'];

const condition = byKey('type', {
  path: operators(['equals', 'starts_with', 'contains', 'regex', 'template']),
  header: operators(['equals', 'contains', 'regex'], { key: filled }),
  body: operators(['contains', 'regex']),
  body_param: operators([...EQUALITY, 'is_null', 'is_not_null'], { key: filled }, []),
  state: operators([...EQUALITY, ...ORDER], {
    key: filled,
    stateType: { enum: ['string', 'counter', 'list'] },
  }),
  graphql: operators(['equals', 'contains', 'regex']),
  soap_action: withValue,
  // The service's own prose gives a path's operators as types.
  ...Object.fromEntries(
    ['equals', 'starts_with', 'contains', 'regex', 'template'].map((one) => [one, withValue]),
  ),
});

const headers = list(map(['key', 'value'], { key: filled, value: text, templated: flag }));
const answer = { status, headers, body: text, delay, templated: flag, blobPath: text };

const action = byKey('type', {
  mock: map([], answer),
  weighted: map(['responses'], {
    responses: list(map(['weight'], { ...answer, weight, name: text }), 1),
  }),
  crud: map([], { idField: filled }),
  callout: map(['callout'], {
    ...answer,
    behavior: { enum: ['sync', 'async'] },
    callout: map(['url'], {
      url: { type: 'string', pattern: '^https?://' },
      method,
      transform: { enum: ['forward', 'custom'] },
      headers,
      body: text,
      templated: flag,
      delay: map([], { min: delay, max: delay }),
    }),
  }),
});

export const ruleV2 = map(['conditions', 'action'], {
  enabled: flag,
  method,
  description: text,
  conditions: list(condition, 1, 5),
  action,
});

export const ruleList = map(['rules'], { rules: list(ruleV2) });

const key = { type: 'string', minLength: 1, maxLength: 100 };
const item = (value: Schema): Schema => map(['key', 'value'], { key, value });

export const stateWrites = map(['data'], {
  data: list(
    byKey('type', {
      datastore: item({}),
      counter: item({ type: 'number' }),
      list: item({ type: 'array' }),
    }),
    1,
    100,
  ),
});

export const stateDeletions = {
  type: 'object',
  if: has('all', true),
  else: map(['data'], {
    data: list(
      map(['type', 'key'], { type: { enum: ['datastore', 'counter', 'list', 'collection'] }, key }),
      1,
      100,
    ),
  }),
};
