import fs from "node:fs";
import { createProject } from "../support/project.js";
import { APP } from "./support.js";

/** The set-ups in the manual, by the file name on their first line. */
export const MANUAL = Object.fromEntries(
  [...fs.readFileSync("docs/compilers.md", "utf8").matchAll(/```js\n\/\/ (\S+)\n([^]*?)```/g)].map((match) =>
    match.slice(1),
  ),
);
export const ROLLUP = "node_modules/rollup/dist/bin/rollup";
const packages = ["rollup", "@rollup/plugin-typescript", "tslib", "webpack", "ts-loader", "ts-node"];
export const create = (files, compilerOptions) =>
  createProject({ ...MANUAL, ...APP, ...files }, { ts: 6, packages, compilerOptions });

export const WEBPACK = `import path from "node:path";
import webpack from "webpack";
import config from "./webpack.config.mjs";
config.module.rules[0].options.transpileOnly = process.argv.includes("transpileOnly");
const compiler = webpack({ ...config, mode: "development", devtool: false, target: "node", snapshot: { managedPaths: [] },
  output: { path: path.resolve("out"), filename: "main.cjs" }, cache: { type: "filesystem", cacheDirectory: path.resolve("cache") } });
compiler.run((error, stats) => {
  if (error || stats.hasErrors()) { console.log(error ?? stats.toString("errors-only")); process.exitCode = 1; }
  compiler.close(() => {});
});`;

export function createForTsNode(transpileOnly) {
  const commonJs = Object.entries(APP).map(([file, text]) => [file, text.replaceAll('.js"', '"')]);
  return create({
    ...Object.fromEntries(commonJs),
    "package.json": '{ "name": "app" }',
    "node_modules/kit/package.json": '{ "name": "kit", "types": "index.d.ts" }',
    "node_modules/kit/index.js": "exports.Part = class { constructor(text) { this.text = text; } };",
    "register.cjs": MANUAL["register.cjs"].replace(
      "register({",
      `register({ files: true, transpileOnly: ${transpileOnly},`,
    ),
  });
}
