import { describe, expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { BROKEN, printed, run, runClean } from "./support.js";

const FILES = {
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

describe.concurrent.each([
  ["ttsc", 4, ["commonjs", "system"]],
  ["tspc", 5, ["amd", "umd"]],
  ["tspc", 6, ["system", "es2022"]],
])("%s on TypeScript %i", (tool, ts, kinds) => {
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

test("a TypeScript patched in place wires each call once, under prewire build and under another host", async () => {
  const patch = `const { js, tsModule } = require("ts-patch").getLiveModule("typescript.js");
delete require.cache[tsModule.modulePath];
const compile = require("node:module").prototype._compile;
require("node:module").prototype._compile = function (text, file, ...rest) {
  return compile.call(this, file === tsModule.modulePath ? js : text, file, ...rest);
};`;
  const host = `const ts = require("typescript");
const { fileNames, options } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", { outDir: "hosted" }, ts.sys);
ts.createProgram(fileNames, options).emit();`;
  const project = createProject({ ...FILES, "patch.js": patch, "host.js": host }, { ts: 6, packages: ["ts-patch"] });
  await runClean(project, "node", "-r", "./patch.js", "node_modules/prewire/dist/esm/src/cli/main.js", "build");
  await runClean(project, "node", "-r", "./patch.js", "host.js");
  expect(await printed(project)).toBe("7");
  expect(project.read("hosted/main.js")).toBe(project.read("out/main.js"));
});
