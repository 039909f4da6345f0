import type { Place } from '../../../config/place.js';
import type { GrpcAnswer, GrpcRule } from '../../../config/schema/grpc.js';
import type { MessageConfig } from '../../../config/schema/message.js';
import type { HeaderChanges } from '../../../http/headers.js';
import type { KindSetting } from '../../../responses/kind.js';
import type { Call, Render } from '../../../state/call.js';
import { type Cue, compileCue, compileCues, compileTest, type Feed, feedOf } from '../../cues.js';
import type { Protos, Rpc } from '../protos/load.js';
import type { Status } from '../status.js';
import { checkContent } from './content.js';
import { compileStatus } from './error.js';

export interface Rule {
  holds(call: Call): boolean;
  /** Makes the rule's changes to the state. */
  change: Cue;
  replies: Cue[];
  status: Render<Status> | undefined;
}

/** A `grpc` answer, compiled. */
export interface Plan {
  feed: Feed;
  /** Present if the call lasts as long as the client sends. */
  rules: Rule[] | undefined;
  keepsOpen: boolean;
  status: Render<Status>;
  trailers: Render<HeaderChanges>;
}

interface Setting extends KindSetting {
  protos: Protos;
  /** Known at load only if the mock names one method. */
  rpc: Rpc | undefined;
}

function checkShape(config: GrpcAnswer, place: Place, rpc: Rpc | undefined): void {
  const refuse = (key: keyof GrpcAnswer, why: string): void => {
    if (config[key]) place.at(key).error(`${why}, so "${key}" does not apply. Remove it.`, 'key');
  };
  if (config['keep-open']) refuse('error', 'with "keep-open" the call does not end');
  if (!rpc) return;
  if (!rpc.takesStream || !rpc.givesStream) {
    refuse('on-message', `${rpc.path} does not stream both ways`);
  }
  if (rpc.givesStream) return;
  const single = `${rpc.path} answers with one message`;
  for (const key of ['repeat', 'interval', 'keep-open'] as const) refuse(key, single);
  if (config.messages?.slice(0, -1).some((one) => one.when === undefined)) {
    place.at('messages').error(`${single}. Keep one, or list several "responses".`, 'key');
  }
}

function cuesOf(
  messages: MessageConfig[] | undefined,
  place: Place,
  setting: Setting,
): Promise<Cue[]> {
  const { rpc } = setting;
  if (rpc) for (const [at, one] of (messages ?? []).entries()) checkContent(one, place.at(at), rpc);
  return compileCues(messages, place, setting);
}

async function compileRule(rule: GrpcRule, place: Place, setting: Setting): Promise<Rule> {
  const { protos, templates } = setting;
  return {
    holds: await compileTest(rule, place, setting),
    change: await compileCue({ state: rule.state }, place, setting),
    replies: await cuesOf(rule.reply, place.at('reply'), setting),
    status:
      rule.error &&
      (await compileStatus(rule.error, place.at('error'), { root: protos.root, templates })),
  };
}

export async function compilePlan(config: GrpcAnswer, setting: Setting): Promise<Plan> {
  const { protos, templates, rpc } = setting;
  const place = setting.place.at('grpc');
  checkShape(config, place, rpc);
  const rules: Rule[] = [];
  for (const [at, rule] of (config['on-message'] ?? []).entries()) {
    rules.push(await compileRule(rule, place.at('on-message', at), setting));
  }
  return {
    feed: feedOf(await cuesOf(config.messages, place.at('messages'), setting), config),
    rules: config['on-message'] && rules,
    keepsOpen: config['keep-open'] ?? false,
    status: await compileStatus(config.error, place.at('error'), { root: protos.root, templates }),
    trailers: await templates.headers(config.trailers, place.at('trailers')),
  };
}
