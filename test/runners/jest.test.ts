import path from "node:path";
import { expect, test } from "vitest";
import { createProject, root } from "../support/project.ts";
import { applyEdit, SHARED_EDITS, SHARED_FAULTS, SHARED_FILES, SHARED_OUTPUT } from "../support/shared-project.ts";
import { documented, run, SOON, start } from "./support.ts";

const JEST = [
  path.join(root, "node_modules/jest/bin/jest.js"),
  "--cacheDirectory=node_modules/.cache",
  "--no-watchman",
];
const FILES = {
  ...SHARED_FILES,
  ...documented("jest.config.mjs"),
  "src/main.test.ts": `import { fail, line } from "./main.js";
test("wires", () => {
  process.stdout.write("<" + line + ">");
  try { fail(); } catch (error) { expect((error as Error).stack).toContain("main.ts:18:54"); }
});
`,
};
const jest = (project, ...args) => run(project, process.execPath, [...JEST, ...args]);
const passes = (line) => ({ code: 0, output: expect.stringContaining(`<${line}>`) });

test("is never stale from the cache, and fails on a fault when every file is cached", async () => {
  const project = createProject(FILES);
  expect(await jest(project)).toEqual(passes(SHARED_OUTPUT));
  expect((await jest(project, "--listTests", "--findRelatedTests", "src/base.ts")).output).toContain("main.test.ts");
  for (const edit of SHARED_EDITS) {
    applyEdit(project, edit);
    expect(await jest(project), edit.name).toEqual(passes(edit.output));
  }
  project.write(SHARED_FAULTS);
  expect(await jest(project)).toEqual({ code: 1, output: expect.stringContaining("src/faults.ts:3:") });
});

test("is never stale when it watches in one process", async () => {
  const project = createProject(FILES);
  const watcher = start(project, process.execPath, [...JEST, "--watchAll", "--runInBand"]);
  const shows = async (text) => {
    await expect.poll(() => watcher.output.split(text)[1], SOON).toContain("Ran all test suites");
    watcher.output = "";
  };
  await shows(`<${SHARED_OUTPUT}>`);
  for (const edit of SHARED_EDITS) {
    applyEdit(project, edit);
    await shows(`<${edit.output}>`);
  }
  project.write(SHARED_FAULTS);
  await shows("src/faults.ts:4:");
  project.remove("src/faults.ts");
  await shows("<!2>");
});

test.each([6, 7])("hoists jest.mock on TypeScript %i", async (ts) => {
  const mocking = (head) => `import { line } from "./main.js";
${head}
jest.mock("./app.js", () => ({ App: class { line = "mocked"; } })).mock("./base.js");
test("mocks", () => { expect(line).toBe("mocked"); expect(new Error().stack).toContain(".test.ts:4:59"); });
`;
  const tests = { "src/main.test.ts": mocking(""), "src/b.test.ts": mocking('import { jest } from "@jest/globals";') };
  const project = createProject({ ...FILES, ...tests }, { ts, compilerOptions: { verbatimModuleSyntax: true } });
  expect(await jest(project, "-i")).toEqual({ code: 0, output: expect.stringContaining("2 passed") });
});

test("runs ES modules", async () => {
  const project = createProject({ ...FILES, "src/main.test.ts": `${FILES["src/main.test.ts"]}await import.meta.url;` });
  const args = ["--experimental-vm-modules", ...JEST];
  project.write({
    "jest.config.mjs": FILES["jest.config.mjs"].replace("default {", '$& extensionsToTreatAsEsm: [".ts"],'),
  });
  expect(await run(project, process.execPath, args)).toEqual(passes(SHARED_OUTPUT));
});
