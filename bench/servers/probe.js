// Preloaded into each server, to tell the benchmark what that process has used.
process.on('message', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  process.send({
    cpuMicroseconds: userCPUTime + systemCPUTime,
    bytes: process.memoryUsage.rss(),
    peakBytes: maxRSS * 1024,
  });
});
process.on('disconnect', () => process.exit());
