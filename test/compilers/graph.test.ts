import { test } from "vitest";
import { createProject } from "../support/project.js";
import { expectWarning, followGraph } from "../support/shared-project.js";
import { buildAndRun, run } from "./support.js";

test.concurrent.each([
  ["build", 7],
  ["tspc", 6],
])("an incremental %s on TypeScript %i follows edits to the graph, and can warn", async (tool, ts) => {
  const project = createProject({}, { ts, compilerOptions: { incremental: true } });
  await followGraph(project, () => buildAndRun(project, tool));
  await expectWarning(project, () => run(project, tool));
});
