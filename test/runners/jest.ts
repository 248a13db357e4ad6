import path from "node:path";
import { expect } from "vitest";
import { root } from "../support/project.ts";
import { SHARED_FILES } from "../support/shared-project.ts";
import { documented, run } from "./support.ts";

export const JEST = [
  path.join(root, "node_modules/jest/bin/jest.js"),
  "--cacheDirectory=node_modules/.cache",
  "--no-watchman",
];
export const FILES = {
  ...SHARED_FILES,
  ...documented("jest.config.mjs"),
  "src/main.test.ts": `import { fail, line } from "./main.js";
test("wires", () => {
  process.stdout.write("<" + line + ">");
  try { fail(); } catch (error) { expect((error as Error).stack).toContain("main.ts:18:54"); }
});
`,
};
export const jest = (project, ...args) => run(project, process.execPath, [...JEST, ...args]);
export const passes = (line) => ({ code: 0, output: expect.stringContaining(`<${line}>`) });
