// Usage: npm run bench -- [suite…] [--no-peers]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { PEERS } from './contenders/peers.js';
import { delays, memory } from './endurance.js';
import { loading, startup } from './startup.js';
import { streaming } from './streaming.js';
import { logging, throughput } from './throughput.js';

const SUITES = { throughput, logging, startup, loading, memory, delays, streaming };

function printTable(rows) {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const pad = (cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]));
  console.log(`\n${lines.map((line) => line.map(pad).join('   ')).join('\n')}`);
}

const options = { 'no-peers': { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`No suite "${unknown}". Use ${Object.keys(SUITES).join(', ')}.`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  printTable(await SUITES[name](values['no-peers'] ? [] : PEERS));
}
