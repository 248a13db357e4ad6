import { expect, test } from "vitest";
import { FILES, JEST, jest, passes } from "../runners/jest.ts";
import { SOON, start } from "../runners/support.ts";
import { createProject } from "../support/project.ts";
import { applyEdit, GRAPH_EDITS, SHARED_EDITS, SHARED_FAULTS, SHARED_OUTPUT } from "../support/shared-project.ts";

test("is never stale from the cache, and fails on a fault when every file is cached", async () => {
  const project = createProject(FILES);
  expect(await jest(project)).toEqual(passes(SHARED_OUTPUT));
  expect((await jest(project, "--listTests", "--findRelatedTests", "src/base.ts")).output).toContain("main.test.ts");
  for (const edit of SHARED_EDITS) {
    applyEdit(project, edit);
    expect(await jest(project), edit.name).toEqual(passes(edit.output));
  }
  project.write(SHARED_FAULTS);
  expect(await jest(project)).toEqual({ code: 1, output: expect.stringContaining("src/faults.ts:3:") });
});

test("is never stale when it watches in one process", async () => {
  const project = createProject(FILES);
  const watcher = start(project, process.execPath, [...JEST, "--watchAll", "--runInBand"]);
  const shows = async (text) => {
    await expect.poll(() => watcher.output.split(text)[1], SOON).toContain("Ran all test suites");
    watcher.output = "";
  };
  await shows(`<${SHARED_OUTPUT}>`);
  for (const edit of SHARED_EDITS) {
    applyEdit(project, edit);
    await shows(`<${edit.output}>`);
  }
  project.write(SHARED_FAULTS);
  await shows("src/faults.ts:4:");
  project.remove("src/faults.ts");
  await shows("<!2>");
  for (const { files, output, error } of GRAPH_EDITS) {
    project.write(files);
    await shows(error ?? `<${output}>`);
  }
});
