// The state in Redis, format 1. Under the prefix:
//   meta     a hash of `format`, `version` (one more at each commit), `floor` (the newest version
//            that is gone from `log`) and `epoch` (new whenever Redis has lost the data);
//   entries  a hash of each key to "EXPIRES JSON", of which either part may be empty;
//   log      the keys by the version that last changed them, for replicas to catch up;
//   lock     the one writer, and `next`, the one that waits, so that a busy replica starves none.

export const FORMAT = '1';
export const KEYS = ['meta', 'entries', 'log', 'lock', 'next'];

/** Takes the lock. Gives the format, the epoch, the version, whether all follows, and the entries. */
export const BEGIN = `
local meta, entries, log, lock, next = unpack(KEYS)
local me, lease, seenEpoch, seenVersion, newEpoch = unpack(ARGV)
if (redis.call('GET', next) or me) ~= me then return nil end
if (redis.call('GET', lock) or me) ~= me then
  redis.call('SET', next, me, 'PX', 250)
  return nil
end
if redis.call('HSETNX', meta, 'format', '${FORMAT}') == 1 then
  redis.call('HSET', meta, 'epoch', newEpoch, 'version', 0, 'floor', 0)
end
local format, epoch, version, floor = unpack(redis.call('HMGET', meta, 'format', 'epoch', 'version', 'floor'))
if format ~= '${FORMAT}' then return {format} end
redis.call('DEL', next)
redis.call('SET', lock, me, 'PX', lease)
local seen = tonumber(seenVersion)
if epoch ~= seenEpoch or seen < tonumber(floor) or seen > tonumber(version) then
  return {format, epoch, version, 1, redis.call('HGETALL', entries)}
end
local changed = {}
for _, key in ipairs(redis.call('ZRANGEBYSCORE', log, '(' .. seenVersion, '+inf')) do
  changed[#changed + 1] = key
  changed[#changed + 1] = redis.call('HGET', entries, key) or ''
end
return {format, epoch, version, 0, changed}`;

/** Writes only if the lock is still ours, and gives it back. Gives the new version. */
export const COMMIT = `
local meta, entries, log, lock = unpack(KEYS)
if redis.call('GET', lock) ~= ARGV[1] then return nil end
redis.call('DEL', lock)
local version = redis.call('HINCRBY', meta, 'version', #ARGV > 1 and 1 or 0)
for at = 2, #ARGV, 2 do
  if ARGV[at + 1] == '' then redis.call('HDEL', entries, ARGV[at])
  else redis.call('HSET', entries, ARGV[at], ARGV[at + 1]) end
  redis.call('ZADD', log, version, ARGV[at])
end
local old = redis.call('ZRANGE', log, -1001, -1001, 'WITHSCORES')
if old[2] then
  redis.call('HSET', meta, 'floor', old[2])
  redis.call('ZREMRANGEBYSCORE', log, '-inf', old[2])
end
return version`;

export const RENEW = `
if redis.call('GET', KEYS[4]) == ARGV[1] then redis.call('PEXPIRE', KEYS[4], ARGV[2]) end`;
