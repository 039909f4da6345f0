// Usage: npm run bench [-- throughput | streaming]
import { cpus } from 'node:os';
import { streaming } from './streaming.js';
import { throughput } from './throughput.js';

const SUITES = { throughput, streaming };

function printTable(rows) {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const pad = (cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]));
  console.log(`\n${lines.map((line) => line.map(pad).join('   ')).join('\n')}`);
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  if (!SUITES[name])
    throw new Error(`No suite "${name}". Use ${Object.keys(SUITES).join(' or ')}.`);
  printTable(await SUITES[name]());
}
