import type { Exchange } from '../../http/exchange.js';
import type { CompileService } from '../service.js';
import { dialect } from './dialect.js';
import { compileFeed, type StartFeed } from './feeds.js';
import { compileUsers } from './users.js';

/** The subscribers get a message whether or not a mock takes it, so this is no error. */
function unmocked(exchange: Exchange): boolean {
  exchange.servedBy = 'strict';
  exchange.send({ code: 202, headers: [] });
  return true;
}

/** An MQTT broker, whose clients' messages are also requests for the mapping's mocks. */
export const mqtt: CompileService = async (setting) => {
  const { users: listed, publish = [] } = setting.value.mqtt ?? {};
  const place = setting.place.at('mqtt');
  const users = compileUsers(listed, place.at('users'));
  const feeds: StartFeed[] = [];
  for (const [at, value] of publish.entries()) {
    feeds.push(await compileFeed({ value, place: place.at('publish', at) }, setting));
  }
  return {
    dialect,
    unmocked,
    withoutMock: () => 'The message goes only to its subscribers.',
    async open(host) {
      const { Broker } = await import('./broker.js');
      return new Broker(setting, host, users).start(feeds);
    },
  };
};
