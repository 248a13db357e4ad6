import fs from "node:fs";
import { expect, test } from "vitest";
import { APP, apply, BROKEN, EDITS, eventually, FIRST_OUTPUT, printed, watch } from "../compilers/support.js";
import { createProject } from "../support/project.js";
import { GRAPH_EDITS } from "../support/shared-project.js";

/** Makes the change, and waits until the watcher has finished a round whose output matches. */
async function round(watcher, change, expected) {
  watcher.output = "";
  change();
  await eventually(() =>
    expect(watcher.output).toMatch(new RegExp(`${expected}[^]*Watching for file changes\\.\\s*$`)),
  );
}

test.each([
  ["build", 7, []],
  ["build", 7, ["-b"]],
  ["build", 6, []],
  ["build", 4, ["-b"]],
  ["tspc", 6, []],
  ["tspc", 6, ["-b"]],
])("%s --watch on TypeScript %i %j follows each edit, and outlives bad ones", async (tool, ts, args) => {
  const project = createProject(APP, { ts, compilerOptions: { isolatedModules: true } });
  const watcher = watch(project, tool, ...args, "--watch");
  await round(watcher, () => {}, "Found 0 errors");
  expect(await printed(project)).toBe(FIRST_OUTPUT);

  for (const edit of EDITS) {
    await round(
      watcher,
      () => {
        apply(project, edit);
        // The classic `-b` watches only each project's own files.
        if (ts < 7 && args[0] && edit.of.includes("package")) project.write({ "src/more.d.ts": "export {};" });
      },
      "Found 0 errors",
    );
    await eventually(async () => expect(await printed(project), edit.of).toBe(edit.prints));
  }

  const write = (text) => () => project.write({ "src/draft.ts": text });
  await round(watcher, write(`${BROKEN}new DIContainer().registerSingleton<IClock, (`), "error TS1");
  await round(watcher, write(BROKEN), "prewire/not-constructible");
  expect(watcher.output).not.toContain("Found 0 errors");
  await round(watcher, () => project.remove("src/draft.ts"), "Found 0 errors");
  expect(await printed(project)).toBe(EDITS.at(-1).prints);

  for (const { name, files, output, error } of GRAPH_EDITS) {
    await round(watcher, () => project.write(files), error ?? "Found 0 errors");
    if (output) await eventually(async () => expect(await printed(project), name).toBe(output));
  }
});

test.runIf(process.platform === "linux")(
  "a native compiler is replaced when it dies, and ends with the watcher",
  async () => {
    const project = createProject(APP);
    const watcher = watch(project, "build", "--watch");
    const compiler = () =>
      Number(fs.readFileSync(`/proc/${watcher.child.pid}/task/${watcher.child.pid}/children`, "utf8"));
    await round(watcher, () => {}, "Found 0 errors");
    process.kill(compiler(), "SIGKILL");
    await round(watcher, () => apply(project, EDITS[0]), "Found 0 errors");
    expect(await printed(project)).toBe(EDITS[0].prints);

    const config = project.read("tsconfig.json");
    await round(watcher, () => project.write({ "tsconfig.json": config.slice(0, -9) }), "tsconfig\\.json:\\d+");
    await round(watcher, () => project.write({ "tsconfig.json": config }), "Found 0 errors");

    const last = compiler();
    watcher.child.kill();
    await eventually(() => expect(isRunning(last)).toBe(false));
  },
);

function isRunning(pid) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
