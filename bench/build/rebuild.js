// What prewire adds under the Vite dev server: the time inside its plugin's hooks, which do their work synchronously.
import assert from "node:assert";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer } from "vite";
import prewire from "../../dist/esm/src/vite.js";
import { createProject, median, printTable } from "../support.js";
import { depthOf, servicesOf } from "./services.js";

const COUNT = 1000;
const EDITS = {
  "A method's body": (text) => text.replace("return 1", "return 0 + 1"),
  "A constructor": (text) =>
    `import type { IS0 } from "./s0.js";\n${text.replace("constructor(", "constructor(readonly first: IS0, ")}`,
};

let spent = 0;

function timed(plugin) {
  const wrap = (hook) =>
    async function (...args) {
      const started = performance.now();
      try {
        return hook.apply(this, args);
      } finally {
        spent += performance.now() - started;
      }
    };
  const isHook = (name) => !["apply", "applyToEnvironment"].includes(name);
  return Object.fromEntries(
    Object.entries(plugin).map(([name, hook]) => {
      if (typeof hook === "function" && isHook(name)) return [name, wrap(hook)];
      return [name, hook?.handler ? { ...hook, handler: wrap(hook.handler) } : hook];
    }),
  );
}

async function measure(typescript) {
  const root = createProject(`vite-${typescript}`, servicesOf(COUNT), typescript);
  const server = await createServer({
    root,
    configFile: false,
    logLevel: "error",
    server: { middlewareMode: true, ws: false },
    plugins: [prewire()].flat().map(timed),
  });
  async function load() {
    assert.equal((await server.ssrLoadModule("/src/main.ts")).depth, depthOf(COUNT));
    const time = spent;
    spent = 0;
    return time;
  }

  const first = await load();
  const cells = [];
  let file = 100;
  for (const edit of Object.values(EDITS)) {
    const times = [];
    for (let round = 0; round < 7; round++) {
      const name = path.join(root, `src/s${(file += 23)}.ts`);
      const seen = new Promise((resolve) => server.watcher.once("change", resolve));
      fs.writeFileSync(name, edit(fs.readFileSync(name, "utf8")));
      await seen;
      await sleep(100);
      times.push(await load());
    }
    cells.push(`${median(times).toFixed(0)} ms (${(median(times) / first).toFixed(3)})`);
  }
  await server.close();
  return [`${first.toFixed(0)} ms`, ...cells];
}

export async function run() {
  const rows = [
    ["TypeScript 6", ...(await measure("typescript"))],
    ["TypeScript 7", ...(await measure("typescript-7"))],
  ];
  printTable(["Added under Vite (share of the first build)", "First build", ...Object.keys(EDITS)], rows);
}
