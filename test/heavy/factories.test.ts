import { expect, test } from "vitest";
import { create, createForTsNode, MANUAL, ROLLUP, WEBPACK } from "../compilers/factories.js";
import {
  APP,
  apply,
  BROKEN,
  EDITS,
  eventually,
  FIRST_OUTPUT,
  printed,
  run,
  runClean,
  watch,
} from "../compilers/support.js";
import { expectWarning, followGraph, GRAPH_EDITS } from "../support/shared-project.js";

async function expectBothErrors(result) {
  const { code, output } = await result;
  expect(code).not.toBe(0);
  expect(output).toMatch(
    /broken\.ts:3:\d+ error prewire\/not-constructible[^]*broken\.ts:4:\d+ error prewire\/unusable-type/,
  );
}

test("@rollup/plugin-typescript watches, and outlives an error", async () => {
  // The plugin lists the project's files only when it starts, so it can take no provider from a new one.
  const { "src/main.ts": _, ...providers } = GRAPH_EDITS[0].files;
  const project = create(providers, { isolatedModules: true });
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
  for (const { name, files, output, error } of GRAPH_EDITS.slice(0, -1)) {
    project.write(files);
    await (error ? eventually(() => expect(watcher.output).toContain(error)) : prints(output, name));
  }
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
  const build = () => run(project, "node", "bundle.mjs", mode);
  await followGraph(project, async () => (await build()).output || printed(project, "out/main.cjs"));
  project.write({ "src/broken.ts": BROKEN });
  await expectBothErrors(build());
});

test.concurrent.each([false, true])("ts-node (transpileOnly: %s) runs wired code", async (transpileOnly) => {
  const project = createForTsNode(transpileOnly);
  const start = () => run(project, "node", "-r", "./register.cjs", "src/main.ts");
  expect(await start()).toEqual({ code: 0, output: `${FIRST_OUTPUT}\n` });
  project.write({ "src/broken.ts": BROKEN });
  await expectBothErrors(start());
  project.remove("src/broken.ts");
  await expectWarning(project, start);
});
