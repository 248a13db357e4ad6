import { describe, expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { BROKEN, printed, run, runClean } from "./support.js";

export const FILES = {
  "package.json": '{ "name": "app" }',
  "src/clock.ts": "export interface IClock { now(): number }\nexport class Clock { now() { return 7; } }\n",
  "src/main.ts": `import { DIContainer } from "prewire";
import type { Clock, IClock } from "./clock.js";
class App { constructor(readonly clock: IClock) {} }
console.log(new DIContainer().registerSingleton<IClock, Clock>().registerSingleton<App>().get<App>().clock.now());
`,
};

/** Just enough of an AMD and a System loader to run out/main.js. */
const LOADER = `const fs = require("node:fs");
function load(name) {
  if (!name.startsWith(".")) return require(name);
  const exports = {};
  const define = (names, body) => body(...names.map((n) => (n === "exports" ? exports : n === "require" ? load : load(n))));
  const register = (names, declare) => {
    const { setters, execute } = declare((key, value) => (exports[key] = value), {});
    names.forEach((n, i) => setters[i](load(n)));
    execute();
  };
  new Function("define", "System", "module", fs.readFileSync("out/" + name, "utf8"))(Object.assign(define, { amd: {} }), { register });
  return exports;
}
load("./main.js");`;

/** Each of `setups` is a tool, a version of TypeScript and the module kinds to try. */
export function testPlugin(setups) {
  describe.concurrent.each(setups)("%s on TypeScript %i", (tool, ts, kinds) => {
    test(`wires the module kinds ${kinds.join(" and ")}`, async () => {
      const compilerOptions = { moduleResolution: "node", ...(ts === 6 && { ignoreDeprecations: "6.0" }) };
      const project = createProject({ ...FILES, "load.js": LOADER }, { ts, compilerOptions });
      for (const kind of kinds) {
        await runClean(project, tool, "--module", kind);
        if (kind === "es2022") project.write({ "out/package.json": '{ "type": "module" }' });
        expect(await printed(project, /amd|umd|system/.test(kind) ? "load.js" : "out/main.js"), kind).toBe("7");
      }
    });

    test("fails with every error, once each, until they are mended", async () => {
      const project = createProject({ ...FILES, "src/broken.ts": BROKEN }, { ts });
      const expectFailure = async (...args) => {
        const { code, output } = await run(project, tool, ...args);
        expect(code).not.toBe(0);
        expect(output.match(/^src\/broken\.ts:\d|prewire\/[\w-]+|^\s+at /gm)).toEqual([
          "src/broken.ts:3",
          "prewire/not-constructible",
          "src/broken.ts:4",
          "prewire/unusable-type",
        ]);
      };
      if (ts !== 5) await expectFailure("--noEmit");
      await expectFailure("--incremental", "--noEmitOnError");
      expect(project.exists("out/main.js")).toBe(false);
      await expectFailure("--incremental", "--noEmitOnError");
      project.remove("src/broken.ts");
      await runClean(project, tool, "--incremental", "--noEmitOnError");
      expect(await printed(project)).toBe("7");
    });
  });
}
