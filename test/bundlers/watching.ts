// A script that makes real edits under a running watcher, and waits for each to show.
import { SHARED_EDITS, SHARED_FAULTS, SHARED_OUTPUT } from "../support/shared-project.ts";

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
  { name: "a new file with faults", files: SHARED_FAULTS, output: "prewire/unusable-type" },
  { name: "deleting it", files: {}, remove: Object.keys(SHARED_FAULTS), output: SHARED_EDITS.at(-1).output },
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
for (const { name, files, remove = [], output } of ${JSON.stringify(STEPS)}) {
  for (const file in files) fs.writeFileSync(file, files[file]);
  for (const file of remove) fs.rmSync(file);
  let seen;
  const isThere = async () => {
    seen = String(await current().catch((error) => error.message));
    return output.startsWith("prewire/") ? seen.includes(output) : seen === output;
  };
  for (let tries = 0; tries < 400 && !(await isThere()); tries++) await pause(100);
  const hasFollowed = await isThere();
  console.info(hasFollowed ? "followed " + name : "missed " + name + ": " + seen);
  if (!hasFollowed) break;
  // A watcher takes a moment to start on the files that a build has just named.
  await pause(500);
}
await stop();`;
