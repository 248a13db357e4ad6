import fs from "node:fs";
import { expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { APP, apply, BROKEN, EDITS, eventually, FIRST_OUTPUT, printed, run, runClean, watch } from "./support.js";

/** The set-ups in the manual, by the file name on their first line. */
const MANUAL = Object.fromEntries(
  [...fs.readFileSync("docs/compilers.md", "utf8").matchAll(/```js\n\/\/ (\S+)\n([^]*?)```/g)].map((match) =>
    match.slice(1),
  ),
);
const ROLLUP = "node_modules/rollup/dist/bin/rollup";
const packages = ["rollup", "@rollup/plugin-typescript", "tslib", "webpack", "ts-loader", "ts-node"];
const create = (files, compilerOptions) =>
  createProject({ ...MANUAL, ...APP, ...files }, { ts: 6, packages, compilerOptions });

const WEBPACK = `import path from "node:path";
import webpack from "webpack";
import config from "./webpack.config.mjs";
config.module.rules[0].options.transpileOnly = process.argv.includes("transpileOnly");
const compiler = webpack({ ...config, mode: "development", devtool: false, target: "node", snapshot: { managedPaths: [] },
  output: { path: path.resolve("out"), filename: "main.cjs" }, cache: { type: "filesystem", cacheDirectory: path.resolve("cache") } });
compiler.run((error, stats) => {
  if (error || stats.hasErrors()) { console.log(error ?? stats.toString("errors-only")); process.exitCode = 1; }
  compiler.close(() => {});
});`;

async function expectBothErrors(result) {
  const { code, output } = await result;
  expect(code).not.toBe(0);
  expect(output).toMatch(
    /broken\.ts:3:\d+ error prewire\/not-constructible[^]*broken\.ts:4:\d+ error prewire\/unusable-type/,
  );
}

test("@rollup/plugin-typescript watches, and outlives an error", async () => {
  const project = create({}, { isolatedModules: true });
  const watcher = watch(project, "node", ROLLUP, "-c", "--watch");
  const prints = (text, of) =>
    eventually(async () => expect(await printed(project), `${of}\n${watcher.output}`).toBe(text));
  await prints(FIRST_OUTPUT);
  for (const edit of EDITS) {
    apply(project, edit);
    await prints(edit.prints, edit.of);
  }
  project.write({ "src/main.ts": BROKEN });
  await eventually(() => expect(watcher.output).toContain("prewire/not-constructible"));
  project.write({ "src/main.ts": `${APP["src/main.ts"]}console.log("mended");` });
  await prints(`${EDITS.at(-1).prints}\nmended`);
});

test.concurrent("@rollup/plugin-typescript fails on errors, with or without the companion, and on a lost rewrite", async () => {
  const project = create({ "src/broken.ts": BROKEN });
  const config = MANUAL["rollup.config.mjs"];
  await expectBothErrors(run(project, "node", ROLLUP, "-c"));
  project.write({ "rollup.config.mjs": config.replace(", wiring.rollupPlugin", "") });
  await expectBothErrors(run(project, "node", ROLLUP, "-c"));
  project.remove("src/broken.ts");
  project.write({ "rollup.config.mjs": config.replace("transformers: wiring", "") });
  expect(await run(project, "node", ROLLUP, "-c")).toMatchObject({
    code: 1,
    output: expect.stringContaining("lacks its present wiring"),
  });
});

test.concurrent.each(["full", "transpileOnly"])("ts-loader (%s) follows an edit past webpack's cache", async (mode) => {
  const project = create({ "bundle.mjs": WEBPACK });
  await runClean(project, "node", "bundle.mjs", mode);
  expect(await printed(project, "out/main.cjs")).toBe(FIRST_OUTPUT);
  apply(project, EDITS[0]);
  await runClean(project, "node", "bundle.mjs", mode);
  expect(await printed(project, "out/main.cjs")).toBe(EDITS[0].prints);
  project.write({ "src/broken.ts": BROKEN });
  await expectBothErrors(run(project, "node", "bundle.mjs", mode));
});

test.concurrent.each([false, true])("ts-node (transpileOnly: %s) runs wired code", async (transpileOnly) => {
  const commonJs = Object.entries(APP).map(([file, text]) => [file, text.replaceAll('.js"', '"')]);
  const project = create({
    ...Object.fromEntries(commonJs),
    "package.json": '{ "name": "app" }',
    "node_modules/kit/package.json": '{ "name": "kit", "types": "index.d.ts" }',
    "node_modules/kit/index.js": "exports.Part = class { constructor(text) { this.text = text; } };",
    "register.cjs": MANUAL["register.cjs"].replace(
      "register({",
      `register({ files: true, transpileOnly: ${transpileOnly},`,
    ),
  });
  const start = () => run(project, "node", "-r", "./register.cjs", "src/main.ts");
  expect(await start()).toEqual({ code: 0, output: `${FIRST_OUTPUT}\n` });
  project.write({ "src/broken.ts": BROKEN });
  await expectBothErrors(start());
});

test("ts-jest is told what to use instead", async () => {
  const { output } = await create().node("-e", 'require("prewire/transformer").factory({})');
  expect(output).toContain('"prewire/jest" }` in place of ts-jest');
});
