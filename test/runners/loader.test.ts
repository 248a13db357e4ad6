import { expect, test } from "vitest";
import { expectWarning, followGraph } from "../support/shared-project.ts";
import { create, printed } from "./loader.ts";

test("follows edits to the graph past webpack's cache, and can warn", async () => {
  const project = create(7);
  await followGraph(project, async () => {
    const { stdout } = await project.node("build.mjs");
    return stdout === "built" ? printed(project) : stdout;
  });
  await expectWarning(project, () => project.node("build.mjs"));
});

test("stops with the remedy behind a loader that removes types", async () => {
  expect((await create(7).node("build.mjs", "late")).output).toMatch(/types were removed[^]*Fix: put prewire before/);
});
