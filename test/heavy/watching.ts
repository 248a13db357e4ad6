// A script that makes real edits under a running watcher, and waits for each to show.
import { GRAPH_EDITS, SHARED_EDITS, SHARED_FAULTS, SHARED_OUTPUT } from "../support/shared-project.ts";

const library = (parameters) => `export type Left = string; export type Right = string;
export declare class Pair { text: string; constructor(${parameters}); }`;

export const LIBRARY = {
  "node_modules/pair/package.json": JSON.stringify({
    name: "pair",
    type: "module",
    main: "index.js",
    types: "index.d.ts",
  }),
  "node_modules/pair/index.js": "export class Pair { constructor(a, b) { this.text = a + b; } }",
  "node_modules/pair/index.d.ts": library("a: Left, b: Right"),
};

const USES_LIBRARY = `import { DIContainer } from "prewire";
import type { Left, Pair, Right } from "pair";
const container = new DIContainer().registerInstance<Left>("<").registerInstance<Right>(">").registerSingleton<Pair>();
export const line = container.get<Pair>().text;`;

const STEPS = [
  { name: "the start", files: {}, output: SHARED_OUTPUT },
  ...SHARED_EDITS,
  { name: "a new file with faults", files: SHARED_FAULTS, error: "prewire/unusable-type" },
  { name: "deleting it", files: {}, remove: Object.keys(SHARED_FAULTS), output: SHARED_EDITS.at(-1).output },
  ...GRAPH_EDITS,
  { name: "a new import", files: { "src/main.ts": USES_LIBRARY }, output: "<>" },
  {
    name: "a dependency's declarations",
    files: { "node_modules/pair/index.d.ts": library("b: Right, a: Left") },
    output: "><",
  },
];

export const ALL_FOLLOWED = STEPS.map(({ name }) => `followed ${name}`).join("\n");

/** `setUp` declares `current()`, which gives the program's line or the build's error, and `stop()`. */
export const watchScript = (
  setUp,
) => `import fs from "node:fs"; import { setTimeout as pause } from "node:timers/promises";
console.log = () => {};
${setUp}
for (const { name, files, remove = [], output, error } of ${JSON.stringify(STEPS)}) {
  function edit() {
    for (const file in files) fs.writeFileSync(file, files[file]);
    for (const file of remove) fs.appendFileSync(file, ""), fs.rmSync(file);
  }
  let seen, hasFollowed;
  for (let tries = 0; tries < 600 && !hasFollowed; tries++) {
    // No watcher says when it has started on the files that a build has just named, so an edit is saved until it shows.
    if (tries % 50 === 0) edit();
    await pause(100);
    seen = String(await current().catch((error) => error.message));
    hasFollowed = error ? seen.includes(error) : seen === output;
  }
  console.info(hasFollowed ? "followed " + name : "missed " + name + ": " + seen);
  if (!hasFollowed) break;
}
await stop();`;
