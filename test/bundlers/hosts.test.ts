import { describe, expect, test } from "vitest";
import { applyEdit, SHARED_EDITS, SHARED_FAULTS, SHARED_OUTPUT, SHARED_THROW } from "../support/shared-project.ts";
import { bundledProject, configOf } from "./configs.ts";

const HOSTS = [
  ["vite", 7],
  ["rollup", 4],
  ["webpack", 6],
  ["esbuild", 7],
  ["rolldown", 7],
  ["rspack", 7],
];

describe.concurrent.each(HOSTS)("%s on TypeScript %i", (host, ts) => {
  test("builds a program that runs, maps it to its source, and follows an edit", async () => {
    const project = bundledProject(host, {}, { ts, name: "my äpp" });
    expect(await project.buildAndRun()).toBe(SHARED_OUTPUT);

    const thrown = await project.node("--enable-source-maps", "-e", 'import("./out/main.mjs").then((m) => m.fail())');
    expect(thrown.stderr).toContain(`${SHARED_THROW.file}:${SHARED_THROW.line}:${SHARED_THROW.column}`);

    applyEdit(project, SHARED_EDITS[0]);
    expect(await project.buildAndRun()).toBe(SHARED_EDITS[0].output);

    // No module of the bundle changes here, so a bundler with a cache builds none again.
    project.write(SHARED_FAULTS);
    const { code, output } = await project.build();
    expect(code).toBe(1);
    expect(output.match(/src\/faults\.ts:\d+(?=:\d+ error)|prewire\/[a-z-]+(?=:)/g)).toEqual([
      "src/faults.ts:3",
      "prewire/unusable-type",
      "src/faults.ts:4",
      "prewire/not-constructible",
    ]);
    expect(output).not.toMatch(/ at .*dist.(esm|cjs).src/);
  });
});

test("every entry is a function under require", async () => {
  const script = HOSTS.map(([host]) => `console.log(typeof require("prewire/${host}")());`).join("");
  expect((await bundledProject("vite").node("-e", script)).output).toBe("object\n".repeat(HOSTS.length));
});

test("include and exclude narrow what is rewritten and reported", async () => {
  const project = bundledProject("rollup", SHARED_FAULTS, { plugin: '{ exclude: "src/faults.ts" }' });
  expect(await project.buildAndRun()).toBe(SHARED_OUTPUT);
  project.write({ "config.mjs": configOf("rollup", "{ include: /ports/ }") });
  expect(await project.buildAndRun()).toContain("prewire init");
});

test.concurrent.each([
  ['{ grpah: "off" }', {}, 'There is no option "grpah"'],
  ['{ graph: "loud" }', {}, 'use "error", "warn" or "off"'],
  ["{ include: 3 }", {}, '"include" must be a glob'],
  ['{ tsconfig: "nope.json" }', {}, "nope.json.\n  Fix:"],
  ["", { options: { cycles: true } }, /tsconfig\.json:\d+:\d+ error prewire\/config: "cycles" cannot be true/],
  ["", { ts: 0 }, "npm install --save-dev typescript"],
])("prewire(%s) with %j stops with the fix", async (plugin, settings, message) => {
  const { code, output } = await bundledProject("rollup", {}, { plugin, ...settings }).build();
  expect(code).toBe(1);
  expect(output).toMatch(message);
  expect(output).not.toMatch(/^\s+at /m);
});
