import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { APP, apply, BROKEN, EDITS, FIRST_OUTPUT, printed, run, runClean } from "../compilers/support.js";
import { createProject } from "../support/project.js";

const compilerOptions = { incremental: true, isolatedModules: true };

test.concurrent.each([
  ["build", 7, []],
  ["build", 6, []],
  ["build", 4, ["-b"]],
  ["tspc", 6, []],
  ["tspc", 5, ["-b"]],
  ["ttsc", 4, []],
])("%s on TypeScript %i %j follows each edit", async (tool, ts, args) => {
  const project = createProject(APP, { ts, compilerOptions });
  await runClean(project, tool, ...args);
  expect(await printed(project)).toBe(FIRST_OUTPUT);
  for (const edit of EDITS) {
    apply(project, edit);
    await runClean(project, tool, ...args);
    expect(await printed(project), edit.of).toBe(edit.prints);
  }
});

describe.concurrent.each([6, 7])("prewire build on TypeScript %i", (ts) => {
  test("wires what plain tsc built, rewrites nothing needlessly, and keeps failing", async () => {
    const project = createProject(APP, { ts, compilerOptions });
    await runClean(project, "tsc");
    await runClean(project, "build", "-b");
    expect(await printed(project)).toBe(FIRST_OUTPUT);
    const date = () => fs.statSync(project.at("out/main.js")).mtimeMs;
    const before = date();
    project.write({ "src/broken.ts": BROKEN });
    for (const args of [[], ["-b"]]) {
      const { code, output } = await run(project, "build", ...args);
      expect(code).not.toBe(0);
      expect(output).toContain("prewire/not-constructible");
    }
    expect(date()).toBe(before);
  });

  test("takes a rewrite out again when a call no longer needs it", async () => {
    const helper = (parameter) => `import type { Token } from "prewire";
export type Unused = Token<1>;
export function count<T>(${parameter}): number { return arguments.length; }`;
    const files = {
      "src/helper.ts": helper("token?: Token<T>"),
      "src/index.ts": 'export * from "./helper.js";',
      "src/main.ts": 'import { count } from "./index.js";\nconsole.log(count<Date>());',
    };
    const project = createProject(files, { ts, compilerOptions });
    await runClean(project, "build");
    expect(await printed(project)).toBe("1");
    project.write({ "src/helper.ts": helper("") });
    await runClean(project, "build");
    expect(await printed(project)).toBe("0");
  });
});

test.concurrent.each([
  ["build", 7],
  ["build", 6],
])("%s -b on TypeScript %i wires across project references", async (tool, ts) => {
  const config = (name, more) =>
    JSON.stringify({
      extends: "../tsconfig.json",
      compilerOptions: { rootDir: ".", outDir: `../out/${name}`, composite: name === "lib" },
      include: [".", "../src"],
      ...more,
    });
  const greeter = (type) => `import type { ${type} } from "./names.js";
export class Greeter { constructor(readonly text: ${type}) {} }`;
  const files = {
    "solution.json": '{ "files": [], "references": [{ "path": "app" }] }',
    "lib/tsconfig.json": config("lib"),
    "lib/names.ts": "export type First = string;\nexport type Second = string;",
    "lib/greeter.ts": greeter("First"),
    "lib/index.ts": `import { DIContainer } from "prewire";
import type { First, Second } from "./names.js";
export * from "./greeter.js";
export const create = (): DIContainer => new DIContainer().registerInstance<First>("1").registerInstance<Second>("2");`,
    "app/tsconfig.json": config("app", { references: [{ path: "../lib" }] }),
    "app/main.ts": `import { create, type Greeter } from "../lib/index.js";
console.log(create().registerSingleton<Greeter>().get<Greeter>().text);`,
  };
  const project = createProject(files, { ts });
  await runClean(project, tool, "-b", "solution.json");
  expect(await printed(project, "out/app/main.js")).toBe("1");
  project.write({ "lib/greeter.ts": greeter("Second") });
  await runClean(project, tool, "-b", "solution.json");
  expect(await printed(project, "out/app/main.js")).toBe("2");
});
