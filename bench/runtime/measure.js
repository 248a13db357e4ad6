// Checks one compiled program, times it, and prints nanoseconds for each run. A process of its own for each program.
import assert from "node:assert";
import { pathToFileURL } from "node:url";
import { SCENARIOS } from "./scenarios.js";

const [file, name] = process.argv.slice(2);
const { run } = await import(pathToFileURL(file));
const { objects, shared, inScope } = SCENARIOS[name];
const results = [];

function reached() {
  const all = new Set(results);
  for (const service of all) for (const held of Object.values(service)) all.add(held);
  return all;
}

async function check() {
  await run(results);
  const first = reached();
  await run(results);
  assert.equal(first.size, objects);
  assert.equal([...reached()].filter((service) => first.has(service)).length, shared);
}

function repeat(count) {
  for (let done = 0; done < count; done++) run(results);
}

async function repeatAsync(count) {
  for (let done = 0; done < count; done++) await run(results);
}

async function batch(count) {
  const started = performance.now();
  await (inScope ? repeatAsync : repeat)(count);
  return performance.now() - started;
}

await check();
let count = 1;
for (const until = performance.now() + 700; performance.now() < until; ) if ((await batch(count)) < 2) count *= 2;
const times = [];
for (const until = performance.now() + 300; performance.now() < until; ) times.push(await batch(count));
await check();
// Other work on the machine only ever adds time, so the lower quartile is steadier than the median.
console.log((times.toSorted((a, b) => a - b)[times.length >> 2] / count) * 1e6);
