// What `prewire/register` does on every version of Node.
import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import {
  expectWarning,
  followGraph,
  SHARED_FAULTS,
  SHARED_FILES,
  SHARED_OUTPUT,
  SHARED_THROW,
} from "../support/shared-project.ts";
import { run, SOON, start } from "./support.ts";

const FILES = {
  ...SHARED_FILES,
  "src/entry.ts": `import { fail } from "./main.js";
import { Colour, Tagged } from "@/syntax";
import { view } from "./folder";
import { kind, starred } from "./common.cjs";
import { internal } from "#internal";
console.log(Colour[Colour.Red], new Tagged(3).size, (Tagged as any).tag, view, kind, starred, internal);
import("./modern.mjs").then((modern) => {
  console.log(modern.kind);
  try { fail(); } catch (error) { console.log((error as Error).stack); }
});
`,
  "src/syntax.ts": `export enum Colour { Red }
const tag = (target: any, _context?: unknown) => { target.tag = "tagged"; };
@tag export class Tagged { constructor(readonly size: number) {} }
`,
  "src/folder/index.tsx": `const h = (name: string) => "<" + name + ">";\nexport const view = <b />;\n`,
  "src/common.cts": `export const kind: string = typeof require.cache;\nexport * from "./starred.cjs";\n`,
  "src/starred.cts": `export const starred: string = "starred";\n`,
  "src/internal.ts": `export const internal: string = "internal";\n`,
  "src/modern.mts": `import path = require("node:path");\nexport const kind: string = await path.basename("a/modern");\n`,
  "src/is-main.cts": "console.log(require.main === module);\n",
};

const flags = ["--import", "prewire/register"];

export function testRegister(node, setups) {
  test.each(setups)("runs a %s project on TypeScript %i", async (type, ts) => {
    const manifest = JSON.stringify({ name: "app", type, imports: { "#internal": "./src/internal.js" } });
    const compilerOptions = {
      paths: { "@/*": ["./src/*"] },
      jsx: "react",
      jsxFactory: "h",
      experimentalDecorators: ts < 6,
    };
    const project = createProject({ ...FILES, "package.json": manifest }, { ts, compilerOptions, name: "my äpp" });
    const { code, output } = await run(project, node(), [...flags, "src/entry.ts"]);
    expect(output).toContain(`${SHARED_OUTPUT}\nRed 3 tagged <b> object starred internal\nmodern\nError: here`);
    expect(output).toContain(`${SHARED_THROW.file}:${SHARED_THROW.line}:${SHARED_THROW.column})`);
    expect(code).toBe(0);
  });

  test("a CommonJS entry is the main module", async () => {
    expect(await run(createProject(FILES), node(), [...flags, "src/is-main.cts"])).toEqual({ code: 0, output: "true" });
  });

  test("can be loaded with --require", async () => {
    const ran = await run(createProject(SHARED_FILES), node(), ["--require", "prewire/register", "src/main.ts"]);
    expect(ran).toEqual({ code: 0, output: SHARED_OUTPUT });
  });

  test.each([
    ["faults in a file that nothing imports", SHARED_FAULTS, 7, /^src\/faults.ts:3:[^]*src\/faults.ts:4:/],
    ["a syntax error", { "src/main.ts": "\nconst = 1;" }, 7, /^src\/main.ts:2:7 error TS1134/],
    ["no TypeScript", {}, 0, /^prewire: TypeScript is not installed[^]*Fix:/],
  ])("stops on %s, with no stack trace", async (_name, files, ts, message) => {
    const project = createProject({ ...SHARED_FILES, ...files }, { ts });
    const { code, output } = await run(project, node(), [...flags, "src/main.ts"]);
    expect(output).toMatch(message);
    expect(output).not.toMatch(/^\s+at /m);
    expect(code).toBe(1);
  });

  test("checks the graph, and can warn", async () => {
    const project = createProject({});
    const runMain = () => run(project, node(), [...flags, "src/main.ts"]);
    await followGraph(project, async () => (await runMain()).output);
    await expectWarning(project, runMain);
  });
}

export function testRegisterWatch(node) {
  test("--watch follows a file that is imported only for its types", async () => {
    const project = createProject(SHARED_FILES);
    const watcher = start(project, node(), ["--watch", ...flags, "src/main.ts"]);
    await expect.poll(() => watcher.output, SOON).toContain("Completed");
    project.write({ "src/alias.ts": 'export type { ISlowClock as Timer } from "./more-ports.js";' });
    await expect.poll(() => watcher.output, SOON).toContain("hello Zoë! 2 a+b");
  });
}
