import { expect, test } from "vitest";
import { create, printed } from "../runners/loader.ts";
import { SOON, start } from "../runners/support.ts";
import { applyEdit, GRAPH_EDITS, SHARED_EDITS, SHARED_FAULTS, SHARED_OUTPUT } from "../support/shared-project.ts";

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
  for (const { files, output, error } of GRAPH_EDITS) {
    project.write(files);
    await expect.poll(() => (error ? watcher.output : printed(project)), SOON).toContain(error ?? output);
  }
});
