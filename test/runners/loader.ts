import { createProject } from "../support/project.ts";
import { SHARED_FILES } from "../support/shared-project.ts";
import { documented } from "./support.ts";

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
export const create = (ts) =>
  createProject(
    { ...SHARED_FILES, ...documented("webpack.rule.mjs"), "build.mjs": BUILD },
    { ts, packages: ["webpack", "esbuild-loader"] },
  );
export const printed = async (project) => (await project.node("out/main.cjs")).stdout;
