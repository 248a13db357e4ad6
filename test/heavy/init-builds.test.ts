import { expect, test } from "vitest";
import { freshProject, init, manifest } from "../init/support.ts";
import { SHARED_OUTPUT } from "../support/shared-project.ts";

const rollupLike = (name) => `import { ${name} } from "${name}"; import config from "./${name}.config.mjs";
const bundle = await ${name}(config); await bundle.write(config.output); await bundle.close();`;

const webpackLike = (name, config) => `import bundler from "${name}"; import config from "./${config}";
bundler(typeof config === "function" ? config({}) : config, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? stats.toString("errors-only");
});`;

const webpackOptions = (loader) => `{
  mode: 'development', target: 'node', entry: './src/main.ts',
  output: { path: process.cwd() + '/out', filename: 'main.cjs' },
  resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
  module: { rules: [{ test: /\\.ts$/, loader: '${loader}' }] } // no comma
}`;

const external = 'input: "src/main.ts", external: /^prewire/';

const HOSTS = {
  "ts-patch": {
    files: { "package.json": manifest({ build: "tspc" }) },
    settings: { ts: 6, packages: ["ts-patch"] },
    build: ["node_modules/ts-patch/bin/tspc.js"],
  },
  Vite: {
    files: {
      "vite.config.ts": `import { defineConfig, type UserConfig } from "vite";
export default defineConfig(() => {
  return { ssr: { external: ["prewire"] }, build: { ssr: "src/main.ts", outDir: "out" } } satisfies UserConfig;
});`,
    },
    settings: { packages: ["vite"] },
    build: ["node_modules/vite/bin/vite.js", "build"],
  },
  Rollup: {
    files: {
      "rollup.config.mjs": `import strip from "rollup-plugin-esbuild";
const plugins = [strip(), false].filter(Boolean);
export default { ${external}, output: { dir: "out" }, plugins };`,
      "build.mjs": rollupLike("rollup"),
    },
    settings: { packages: ["rollup", "rollup-plugin-esbuild"] },
  },
  "@rollup/plugin-typescript": {
    files: {
      "rollup.config.mjs": `import ts from "@rollup/plugin-typescript";
export default { ${external}, output: { dir: "out" }, plugins: [ts()] };`,
      "build.mjs": rollupLike("rollup"),
    },
    settings: { ts: 6, packages: ["rollup", "@rollup/plugin-typescript", "tslib"] },
  },
  Rolldown: {
    files: {
      "rolldown.config.mjs": `export default { ${external}, output: { dir: "out" } };`,
      "build.mjs": rollupLike("rolldown"),
    },
    settings: { packages: ["rolldown"] },
  },
  webpack: {
    files: {
      "webpack.config.cjs": `'use strict'\nmodule.exports = (env) => (${webpackOptions("ts-loader")})`,
      "build.mjs": webpackLike("webpack", "webpack.config.cjs"),
    },
    settings: { ts: 6, packages: ["webpack", "ts-loader"] },
    output: "out/main.cjs",
  },
  Rspack: {
    files: {
      "rspack.config.mjs": `const config = ${webpackOptions("builtin:swc-loader")};\nexport { config as default };`,
      "build.mjs": webpackLike("@rspack/core", "rspack.config.mjs"),
    },
    settings: { packages: ["@rspack/core"] },
    output: "out/main.cjs",
  },
};

test.each(Object.keys(HOSTS))("after init, %s builds a program that runs", async (host) => {
  const { files, settings, build = ["build.mjs"], output = "out/main.js" } = HOSTS[host];
  const project = freshProject(files, settings);
  await init(project);
  const built = await project.node(...build);
  expect(built.code, built.output).toBe(0);
  expect((await project.node(output)).output.trim()).toBe(SHARED_OUTPUT);
});

const check = `import { line } from "./main.js";
declare const test: any, expect: any;
test("wired", () => expect(line).toBe("${SHARED_OUTPUT}"));`;

test("after init, Vitest runs with no config of its own", async () => {
  const files = { "package.json": manifest({ test: "vitest" }), "src/main.test.ts": check };
  const project = freshProject(files, { packages: ["vitest"] });
  await init(project);
  const { code, output } = await project.node("node_modules/vitest/vitest.mjs", "run", "--globals");
  expect([code, output]).toEqual([0, expect.stringContaining("1 passed")]);
});

test.each([undefined, { "\\.[jt]s$": "babel-jest" }])(
  "after init, Jest runs where its transform was %j",
  async (transform) => {
    const jest = { transform, moduleNameMapper: { "^(\\./.*)\\.js$": "$1" } };
    const files = { "package.json": manifest({ test: "jest" }, { type: "commonjs", jest }), "src/main.test.ts": check };
    const project = freshProject(files, { packages: ["jest"] });
    await init(project);
    const { code, output } = await project.node("node_modules/jest/bin/jest.js", "--cacheDirectory=cache");
    expect([code, output]).toEqual([0, expect.stringContaining("1 passed")]);
  },
);
