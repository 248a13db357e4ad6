import { expect, test } from "vitest";
import { create, createForTsNode, ROLLUP, WEBPACK } from "./factories.js";
import { FIRST_OUTPUT, printed, run, runClean } from "./support.js";

test.concurrent("@rollup/plugin-typescript builds a program that runs", async () => {
  const project = create();
  expect(await run(project, "node", ROLLUP, "-c")).toMatchObject({ code: 0 });
  expect(await printed(project)).toBe(FIRST_OUTPUT);
});

test.concurrent("ts-loader builds a program that runs", async () => {
  const project = create({ "bundle.mjs": WEBPACK });
  await runClean(project, "node", "bundle.mjs", "transpileOnly");
  expect(await printed(project, "out/main.cjs")).toBe(FIRST_OUTPUT);
});

test.concurrent("ts-node runs wired code", async () => {
  const ran = await run(createForTsNode(true), "node", "-r", "./register.cjs", "src/main.ts");
  expect(ran).toEqual({ code: 0, output: `${FIRST_OUTPUT}\n` });
});

test("ts-jest is told what to use instead", async () => {
  const { output } = await create().node("-e", 'require("prewire/transformer").factory({})');
  expect(output).toContain('"prewire/jest" }` in place of ts-jest');
});
