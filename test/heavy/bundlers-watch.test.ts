import { expect, test } from "vitest";
import { bundledProject, SERVER } from "../bundlers/configs.ts";
import { SHARED_EDITS, SHARED_OUTPUT } from "../support/shared-project.ts";
import { ALL_FOLLOWED, LIBRARY, watchScript } from "./watching.ts";

async function follow(host, setUp, files = {}, settings = {}) {
  const project = bundledProject(host, { ...LIBRARY, "watch.mjs": watchScript(setUp), ...files }, settings);
  const { stdout, stderr } = await project.node("watch.mjs");
  expect(stdout.replace(/^(?!followed|missed).*\n?/gm, "").trim(), stderr).toBe(ALL_FOLLOWED);
}

test.concurrent.each(["rollup", "rolldown", "vite", "esbuild", "webpack", "rspack"])(
  "%s's watch is never stale",
  (host) =>
    follow(
      host,
      `let builds = 0, failure = "not built yet";
    const stop = await (await import("./config.mjs")).watch((error) => (builds++, (failure = error?.message ?? error)));
    const current = async () => failure ?? (await import("./out/main.mjs?" + builds)).line;`,
    ),
);

test.concurrent("Vite's dev server is never stale", () =>
  follow("vite", `${SERVER} const current = async () => (await server.ssrLoadModule("/src/main.ts")).line;`));

// The test file is outside the tsconfig's `include`, and has a call of its own.
const VITEST = {
  "vitest.config.js": `import prewire from "prewire/vite";
    const test = { server: { deps: { external: [/dist/] } }, experimental: { fsModuleCache: true } };
    export default { test: { ...test, projects: process.env.NESTED && [{ plugins: [prewire()], test }] },
      plugins: process.env.NESTED ? [] : [prewire()] };`,
  "test/line.test.ts": `import { test } from "vitest"; import { DIContainer } from "prewire"; import { line } from "../src/main.js";
    type Line = string;
    test(new DIContainer().registerInstance<Line>(line).get<Line>(), () => {});`,
};

test.concurrent("Vitest's watch is never stale, also with prewire in one of its projects", () =>
  follow(
    "vite",
    `import { startVitest } from "vitest/node";
    process.env.NESTED = "yes";
    let result;
    const onTestRunEnd = ([module]) => { if (module) result = module.errors()[0]?.message ?? module.children.at(0)?.name; };
    const vitest = await startVitest("test", [], { watch: true, silent: true, reporters: [{ onTestRunEnd }] });
    const current = async () => result, stop = () => vitest.close();`,
    VITEST,
    { packages: ["vitest"] },
  ));

test.concurrent("Vitest's cache on disk is never stale", async () => {
  const project = bundledProject("vite", VITEST, { packages: ["vitest"] });
  const run = async () =>
    (await project.node("node_modules/vitest/vitest.mjs", "run", "--reporter=tap-flat", "--silent")).output;
  expect(await run()).toContain(`ok 1 - test/line.test.ts > ${SHARED_OUTPUT}`);
  project.write(SHARED_EDITS[0].files);
  expect(await run()).toContain(`ok 1 - test/line.test.ts > ${SHARED_EDITS[0].output}`);
});
