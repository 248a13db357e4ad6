import { describe, expect, test } from "vitest";
import { expectWarning, followGraph, SHARED_FAULTS, SHARED_OUTPUT, SHARED_THROW } from "../support/shared-project.ts";
import { bundledProject } from "./configs.ts";

/** What every bundler plugin does. Each of `hosts` is a name and a version of TypeScript. */
export function testBundlers(hosts) {
  describe.concurrent.each(hosts)("%s on TypeScript %i", (host, ts) => {
    test("builds a program that runs, maps it to its source, and follows edits to the graph", async () => {
      const project = bundledProject(host, {}, { ts, name: "my äpp" });
      expect(await project.buildAndRun()).toBe(SHARED_OUTPUT);

      const thrown = await project.node("--enable-source-maps", "-e", 'import("./out/main.mjs").then((m) => m.fail())');
      expect(thrown.stderr).toContain(`${SHARED_THROW.file}:${SHARED_THROW.line}:${SHARED_THROW.column}`);

      await followGraph(project, project.buildAndRun);
      await expectWarning(project, project.build);

      // No module of the bundle changes here, so a bundler with a cache builds none again.
      project.write(SHARED_FAULTS);
      project.remove("src/unmet.ts");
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
}
