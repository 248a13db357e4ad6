import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { root } from "../support/project.js";

const BINS = {
  build: [path.join(root, "dist/esm/src/cli/main.js"), "build"],
  tspc: [path.join(root, "node_modules/ts-patch/bin/tspc.js")],
  ttsc: [path.join(root, "node_modules/ttypescript/bin/tsc")],
  tsc: ["node_modules/typescript/bin/tsc"],
  node: [],
};

/** Starts a tool on the project's own TypeScript. `done` gives its exit code and all that it printed. */
export function start(project, tool, ...args) {
  const env = {
    ...process.env,
    NO_COLOR: "1",
    TSP_COMPILER_TS_PATH: fs.realpathSync(project.at("node_modules/typescript")),
  };
  const child = spawn(process.execPath, [...BINS[tool], ...args], { cwd: project.folder, env });
  const run = { child, output: "", done: undefined };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (run.output += data));
  run.done = new Promise((done) => child.on("close", (code) => done({ code, output: run.output })));
  return run;
}

export const run = (project, tool, ...args) => start(project, tool, ...args).done;

export async function runClean(project, tool, ...args) {
  expect(await run(project, tool, ...args)).toEqual({ code: 0, output: "" });
}

export function watch(project, tool, ...args) {
  const watcher = start(project, tool, ...args);
  onTestFinished(() => {
    watcher.child.kill();
    return watcher.done;
  });
  return watcher;
}

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 150 });

export const printed = async (project, file = "out/main.js") => (await project.node(file)).output.trim();

/** The text of every file under the folder. */
export function filesIn(project, folder) {
  const entries = fs.readdirSync(project.at(folder), { recursive: true, withFileTypes: true });
  const names = entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
  return Object.fromEntries(
    names.map((name) => [path.relative(project.at(folder), name), fs.readFileSync(name, "utf8")]),
  );
}

export const BROKEN = `import { DIContainer } from "prewire";
interface IClock { now(): number }
new DIContainer().registerSingleton<IClock>();
export const anything = () => new DIContainer().get<any>();
`;

const base = (parameters, text) => `import type { First, Second } from "kit";
import type { Chosen } from "./chosen.js";
export type Unused = [First, Second, Chosen];
export class Base { text: string; constructor(${parameters}) { this.text = ${text}; } }
`;
const part = (type) => `import type { ${type} } from "./names.js";
export declare class Part { text: string; constructor(text: ${type}); }
`;

/** An app whose main.ts never changes, and reaches everything that its rewrite rests on through a barrel. */
export const APP = {
  "node_modules/kit/package.json":
    '{ "name": "kit", "version": "1.0.0", "type": "module", "main": "index.js", "types": "index.d.ts" }',
  "node_modules/kit/index.js": "export class Part { constructor(text) { this.text = text; } }",
  "node_modules/kit/index.d.ts": 'export * from "./names.js";\nexport * from "./part.js";\n',
  "node_modules/kit/names.d.ts": "export type First = string;\nexport type Second = string;\n",
  "node_modules/kit/part.d.ts": part("First"),
  "src/chosen.ts": 'export type { First as Chosen } from "kit";\n',
  "src/base.ts": base("a: First", "a"),
  "src/service.ts": 'import { Base } from "./base.js";\nexport class Service extends Base {}\n',
  "src/index.ts": 'export * from "./service.js";\n',
  "src/main.ts": `import type { First, Part, Second } from "kit";
import { DIContainer } from "prewire";
import type { Service } from "./index.js";
const container = new DIContainer().registerInstance<First>("1").registerInstance<Second>("2");
container.registerSingleton<Service>().registerSingleton<Part>();
console.log(container.get<Service>().text, container.get<Part>().text);
`,
};

export const FIRST_OUTPUT = "1 1";

/** Each follows the one before. */
export const EDITS = [
  { of: "a base class's constructor", write: { "src/base.ts": base("b: Second, c: Chosen", "b + c") }, prints: "21 1" },
  {
    of: "a renaming export",
    write: { "src/chosen.ts": 'export type { Second as Chosen } from "kit";\n' },
    prints: "22 1",
  },
  { of: "a package's declarations", write: { "node_modules/kit/part.d.ts": part("Second") }, prints: "22 2" },
  {
    of: "a barrel, to a new file",
    write: {
      "src/new/service.ts":
        'import type { First } from "kit";\nexport class Service { constructor(readonly text: First) {} }\n',
      "src/index.ts": 'export * from "./new/service.js";\n',
    },
    remove: "src/service.ts",
    prints: "1 2",
  },
];

export function apply(project, { write, remove }) {
  project.write(write);
  if (remove) project.remove(remove);
}

/** What the program prints, or else why it did not build. */
export async function buildAndRun(project, tool, ...args) {
  const { code, output } = await run(project, tool, ...args);
  return code === 0 ? printed(project) : output;
}
