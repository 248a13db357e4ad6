import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/project.ts";
import { SHARED_OUTPUT } from "../support/shared-project.ts";
import { bundledProject } from "./configs.ts";

const page = fs.readFileSync(path.join(root, "docs/bundlers.md"), "utf8");
const samples = [...page.matchAll(/```js\r?\n(\/\/ ((\w+)\S+)[^`]*)```/g)].map(([, code, file, host]) => [
  host,
  file,
  code,
]);

const compile = (name, file) => `import bundler from "${name}"; import config from "./${file}";
  bundler({ ...config, mode: "production" }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? stats.toString(); });`;

const COMMANDS = {
  vite: ["node_modules/vite/bin/vite.js", "build", "--ssr", "src/main.ts", "--outDir", "out"],
  rollup: ["node_modules/rollup/dist/bin/rollup", "-c"],
  rolldown: ["node_modules/rolldown/bin/cli.mjs", "-c"],
  esbuild: ["esbuild.mjs"],
  webpack: ["--input-type=module", "-e", compile("webpack", "webpack.config.mjs")],
  rspack: ["--input-type=module", "-e", compile("@rspack/core", "rspack.config.mjs")],
};

test("the manual has a set-up for each bundler", () => {
  expect(samples.map(([host]) => host)).toEqual(Object.keys(COMMANDS));
});

test.concurrent.each(samples)("the manual's set-up for %s builds a program that runs", async (host, file, code) => {
  const project = bundledProject(host, { [file]: code });
  expect(await project.node(...COMMANDS[host])).toMatchObject({ code: 0 });
  expect((await project.node("out/main.js")).output.trim()).toBe(SHARED_OUTPUT);
});
