import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Loads a server from 32 connections. `cpu` is its time for each request, in microseconds. */
export async function wrk(server, path, seconds, more = []) {
  const before = server.usage();
  const args = ['-t1', '-c32', `-d${seconds}s`, '--timeout', '30s', ...more, server.url + path];
  const { stdout } = await promisify(execFile)('wrk', args).catch((error) => {
    throw error.code === 'ENOENT' ? new Error('The benchmark needs wrk on the PATH.') : error;
  });
  if (/Non-2xx|Socket errors/.test(stdout)) {
    const report = `Requests to ${server.contender.name} failed:\n${stdout}`;
    if (!server.contender.isPeer) throw new Error(report);
    // Mockttp now and then fails a few of those that it forwards. They count as served.
    console.warn(report);
  }
  const requests = Number(/(\d+) requests in/.exec(stdout)[1]);
  return {
    requests,
    perSecond: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]),
    cpu: (server.usage().cpuMicroseconds - before.cpuMicroseconds) / requests,
  };
}
