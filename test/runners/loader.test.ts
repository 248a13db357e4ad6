import { expect, test } from "vitest";
import { createProject } from "../support/project.ts";
import { applyEdit, SHARED_EDITS, SHARED_FAULTS, SHARED_FILES, SHARED_OUTPUT } from "../support/shared-project.ts";
import { documented, SOON, start } from "./support.ts";

const BUILD = `import path from "node:path";
import webpack from "webpack";
import rule from "./webpack.rule.mjs";
const mode = process.argv[2];
webpack({
  mode: "development", devtool: false, target: "node20", entry: "./src/main.ts", watch: mode === "watch",
  output: { path: path.resolve("out"), filename: "main.cjs" },
  cache: { type: "filesystem", cacheDirectory: path.resolve("node_modules/.cache") },
  resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
  module: { rules: [{ ...rule, enforce: mode === "late" ? "post" : "pre" }, { test: /\\.ts$/, loader: "esbuild-loader" }] },
}, (error, stats) => console.log(error ?? (stats.hasErrors() || stats.hasWarnings() ? stats.toString("errors-warnings") : "built")));
`;
const create = (ts) =>
  createProject(
    { ...SHARED_FILES, ...documented("webpack.rule.mjs"), "build.mjs": BUILD },
    { ts, packages: ["webpack", "esbuild-loader"] },
  );
const printed = async (project) => (await project.node("out/main.cjs")).stdout;

test("is never stale from webpack's filesystem cache", async () => {
  const project = create(7);
  for (const edit of [{ files: {}, output: SHARED_OUTPUT }, ...SHARED_EDITS]) {
    applyEdit(project, edit);
    expect((await project.node("build.mjs")).output).toBe("built\n");
    expect(await printed(project)).toBe(edit.output);
  }
  project.write(SHARED_FAULTS);
  const { output } = await project.node("build.mjs");
  expect(output.match(/src\/faults.ts:\d/g)).toEqual(["src/faults.ts:3", "src/faults.ts:4"]);
  expect(output).not.toMatch(/^\s+at /m);
});

test("is never stale under watch, and recovers from a fault", async () => {
  const project = create(6);
  const watcher = start(project, process.execPath, ["build.mjs", "watch"]);
  await expect.poll(() => printed(project), SOON).toBe(SHARED_OUTPUT);
  project.write(SHARED_FAULTS);
  await expect.poll(() => watcher.output, SOON).toContain("src/faults.ts:3");
  project.remove("src/faults.ts");
  await expect.poll(() => watcher.output, SOON).toMatch(/built\n$/);
  for (const edit of SHARED_EDITS) {
    applyEdit(project, edit);
    await expect.poll(() => printed(project), SOON).toBe(edit.output);
  }
});

test("stops with the remedy behind a loader that removes types", async () => {
  expect((await create(7).node("build.mjs", "late")).output).toMatch(/types were removed[^]*Fix: put prewire before/);
});
