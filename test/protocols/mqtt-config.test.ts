import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepare } from '../../src/app/prepare.js';
import { canonicalPath } from '../../src/matching/canonical-path.js';
import { indexByPath } from '../../src/matching/path-index.js';
import { compileTopicPattern, pathOfTopic } from '../../src/protocols/mqtt/topic-pattern.js';
import { covers } from '../../src/protocols/mqtt/topics.js';
import { errorsIn, errorsOfMapping, warningsIn } from '../support/config.js';
import { broker, receives, subscriber } from './mqtt-clients.js';

describe('topics', () => {
  const paramsOf = (filter, topic) => {
    const path = canonicalPath(pathOfTopic(topic));
    const index = indexByPath([compileTopicPattern(filter)], ({ shape }) => shape);
    return index(path)[0]?.match(path);
  };

  test.for([
    ['a', 'a/', undefined],
    ['a/', 'a', undefined],
    ['a/', 'a/', {}],
    ['a', '/a', undefined],
    ['a/+', 'a/', { 1: '' }],
    ['a/+', 'a', undefined],
    ['+/+', '/', { 1: '', 2: '' }],
    ['a/{id}/b', 'a//b', { id: '' }],
    ['a/#', 'a', { 1: '' }],
    ['+/{id}/#', 'a/50% ?/../%2F/', { 1: 'a', id: '50% ?', 2: '../%2F/' }],
    ['%41', 'A', undefined],
    ['#', '$aws/x', undefined],
    ['{first}/x', '$aws/x', undefined],
    ['$aws/#', '$aws/x', { 1: 'x' }],
  ])('%s on %s', ([filter, topic, params]) => {
    expect(paramsOf(filter, topic)).toEqual(params);
  });

  test('the path index finds exactly what a filter takes', () => {
    const level = fc.constantFrom('', 'a', '%', '%25', '%2F', '?', ' ', '..', ':x', '*', 'é', '$s');
    const joined = (one) =>
      fc.array(one, { minLength: 1, maxLength: 3 }).map((all) => all.join('/'));
    const filters = fc.tuple(joined(fc.oneof(level, fc.constant('+'))), fc.constantFrom('', '/#'));
    fc.assert(
      fc.property(filters, joined(level), ([start, end], topic) => {
        fc.pre(start + end !== '' && topic !== '');
        expect(paramsOf(start + end, topic) !== undefined).toBe(covers(start + end, topic));
        expect(paramsOf(topic, topic)).toEqual({});
      }),
      { numRuns: 2000 },
    );
  });

  test('exact wins over +, and + over #', async () => {
    const mocks = ['a/#', 'a/+', 'a/b'].map((topic) => ({
      topic,
      response: { mqtt: { reply: { topic: 'won', raw: topic } } },
    }));
    const client = await subscriber((await broker({ mocks })).url, 'won');
    client.publish('a/b', '').publish('a/c', '').publish('a/b/', '');
    await receives(client, ['won a/b', 'won a/+', 'won a/#']);
  });
});

describe('mistakes', () => {
  const mock = (more) => ({ mocks: [{ topic: 'a', response: {}, ...more }] });
  const answer = (response) => mock({ response });
  const feed = (more) => ({ mqtt: { publish: [{ topic: 'a', messages: 'x', ...more }] } });

  test.for([
    [mock({ topic: 'a/#/b' }), /topic .*"#" before its last level/],
    [mock({ topic: 'a+' }), /wildcard inside a level/],
    [mock({ topic: 'dev-{id}' }), /a whole level/],
    [mock({ topic: '{id}/{id}' }), /twice/],
    [mock({ topic: undefined, path: '/a' }), /path .*Use "topic"/],
    [mock({ method: 'GET' }), /"method" does not apply to MQTT/],
    [answer({ code: 204 }), /response\.code .*response: \{\}/],
    [answer({ fault: 'reset' }), /"fault" does not apply/],
    [answer({ forward: true }), /mqtt: \{forward/],
    [answer({ mqtt: { forward: 'a/+' } }), /forward.* has a wildcard/],
    [answer({ mqtt: { reply: { topic: '{{topic}}/#' } } }), /has a wildcard/],
    [answer({ mqtt: { reply: { topic: 'acks/{id}' } } }), /pathParam/],
    [answer({ mqtt: { reply: { qos: 3 } } }), /0, 1 or 2/],
    [answer({ mqtt: { replay: 'x' } }), /Did you mean "reply"/],
    [feed({ topic: 'a/#' }), /has a wildcard/],
    [feed({ topic: undefined }), /has no topic/],
    [feed({ devices: ['a+'] }), /the id "a\+"/],
    [feed({ devices: { count: 2, id: 'same' } }), /\{n\}/],
    [feed({ devices: 0 }), /10000/],
    [{ mqtt: { users: [{ username: 'a' }, { username: 'a' }] } }, /listed twice/],
    [{ mqtt: { users: [{ username: 'a', acl: [{ topic: '#/a' }] }] } }, /acl\[0\]\.topic/],
  ])('%j', async ([mapping, error]) => {
    const errors = await errorsOfMapping({ from: 'mqtt://localhost:1', ...mapping });
    expect(errors).toEqual([expect.stringMatching(error)]);
  });

  const file = (line) => `mappings:\n  - from: mqtt://localhost\n    ${line}\n`;

  test('have their line and column', async () => {
    const errors = await errorsIn(file('mocks: [{topic: a, response: {mqtt: {forward: b/+}}}]'));
    expect(errors).toEqual([expect.stringMatching(/^mockover.yaml:3:51 /)]);
  });

  test('messages that nobody can get are warned of', async () => {
    const warnings = await warningsIn(file('mqtt: {publish: [{topic: a, messages: [x]}]}'));
    expect(warnings).toEqual([expect.stringContaining('before any client can subscribe')]);
  });

  test('the example has none', async () => {
    const source = fileURLToPath(new URL('../../examples/mqtt.yaml', import.meta.url));
    expect((await prepare({ source })).warnings).toEqual([]);
  });
});
